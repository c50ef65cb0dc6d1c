package utilisp.core.test;

import utilisp.core.library.Library;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * The public side of {@code lib/system/test-generators.l}. A generator is a list of that file's
 * symbol {@code generator}, the name of one of its functions, and the function's arguments.
 */
@Chapter("Test programs")
public final class Generators {
  static final String FILE = "test-generators.l";

  private static final String TAG = "generator";

  private Generators() {}

  @Builtin(
      name = "gen-fixnum",
      args = "[low [high]]",
      help = "A generator of the fixnums from low to high, both included; by default of all.")
  public static int fixnum(Vm vm, int low, int high) {
    int least = vm.check.fixnum(low, Word.MIN_FIXNUM);
    int most = vm.check.fixnum(high, Word.MAX_FIXNUM);
    if (least > most) {
      throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, high, "high is less than low, " + least);
    }
    return make(vm, "draw-fixnum", Word.fixnum(least), Word.fixnum(most));
  }

  @Builtin(name = "gen-flonum", help = "A generator of flonums: whole, fractional, huge and tiny.")
  public static int flonum(Vm vm) {
    return make(vm, "draw-flonum");
  }

  @Builtin(name = "gen-string", help = "A generator of strings of printable ASCII characters.")
  public static int string(Vm vm) {
    return make(vm, "draw-string");
  }

  @Builtin(name = "gen-symbol", help = "A generator of interned symbols with short names.")
  public static int symbol(Vm vm) {
    return make(vm, "draw-symbol");
  }

  @Builtin(name = "gen-list", args = "generator", help = "A generator of lists of such values.")
  public static int list(Vm vm, int element) {
    return make(vm, "draw-list", require(vm, element));
  }

  @Builtin(name = "gen-vector", args = "generator", help = "A generator of vectors of such values.")
  public static int vector(Vm vm, int element) {
    return make(vm, "draw-vector", require(vm, element));
  }

  @Builtin(
      name = "gen-one-of",
      args = "generator more...",
      help = "A generator that draws from one of these; any other argument stands for itself.")
  public static int oneOf(Vm vm, Args alternatives) {
    int list = Word.NIL;
    for (int i = alternatives.count() - 1; i >= 0; i--) {
      list = vm.heap.cons(alternatives.get(i), list);
    }
    return make(vm, "draw-one-of", list);
  }

  @Builtin(
      name = "gen-map",
      args = "generator fn",
      help = "A generator of what fn makes of such values.")
  public static int map(Vm vm, Args args) {
    int source = require(vm, args.get(0));
    return make(vm, "draw-mapped", source, args.get(1));
  }

  @Builtin(
      name = "gen-graph",
      args = "generator",
      help =
          "A generator of conses and vectors with sharing and cycles, and such values as leaves.")
  public static int graph(Vm vm, int leaf) {
    return make(vm, "draw-graph", require(vm, leaf));
  }

  /** Checks that a value is a generator, and returns it. It allocates. */
  static int require(Vm vm, int x) {
    vm.heap.push(x);
    int tag = Library.function(vm, FILE, TAG);
    int generator = vm.heap.pop();
    if (!vm.heap.isCons(generator) || vm.heap.car(generator) != tag) {
      throw vm.errors.signal(
          Known.ERR_ARGUMENT_TYPE, generator, "a generator is wanted, such as (gen-fixnum)");
    }
    return generator;
  }

  private static int make(Vm vm, String function, int... arguments) {
    return prepend(vm, TAG, prepend(vm, function, vm.list(arguments)));
  }

  private static int prepend(Vm vm, String name, int list) {
    vm.heap.push(list);
    int symbol = Library.function(vm, FILE, name);
    return vm.heap.cons(symbol, vm.heap.pop());
  }
}
