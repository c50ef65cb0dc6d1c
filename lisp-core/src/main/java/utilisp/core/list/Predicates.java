package utilisp.core.list;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Tests of type and of sameness. */
@Chapter("Predicates")
public final class Predicates {
  private Predicates() {}

  @Builtin(name = "null", aliases = "not", args = "x", help = "Whether x is nil.", pure = true)
  public static boolean isNull(Vm vm, int x) {
    return x == Word.NIL;
  }

  @Builtin(name = "atom", args = "x", help = "Whether x is anything but a cons.", pure = true)
  public static boolean atom(Vm vm, int x) {
    return !vm.heap.isCons(x);
  }

  @Builtin(
      name = "consp",
      aliases = "listp",
      args = "x",
      help = "Whether x is a cons, which nil is not.",
      pure = true)
  public static boolean consp(Vm vm, int x) {
    return vm.heap.isCons(x);
  }

  @Builtin(name = "symbolp", args = "x", help = "Whether x is a symbol, as nil is.", pure = true)
  public static boolean symbolp(Vm vm, int x) {
    return vm.heap.isSymbol(x);
  }

  @Builtin(
      name = "fixp",
      args = "x",
      help = "Whether x is a fixnum: an integer of 28 bits.",
      pure = true)
  public static boolean fixp(Vm vm, int x) {
    return Word.isFixnum(x);
  }

  @Builtin(
      name = "bigp",
      args = "x",
      help = "Whether x is an integer too large for a fixnum.",
      pure = true)
  public static boolean bigp(Vm vm, int x) {
    return vm.heap.is(Kind.BIGNUM, x);
  }

  @Builtin(name = "integerp", args = "x", help = "Whether x is a fixnum or a bignum.", pure = true)
  public static boolean integerp(Vm vm, int x) {
    return Word.isFixnum(x) || bigp(vm, x);
  }

  @Builtin(name = "floatp", args = "x", help = "Whether x is a flonum.", pure = true)
  public static boolean floatp(Vm vm, int x) {
    return vm.heap.is(Kind.FLONUM, x);
  }

  @Builtin(name = "numberp", args = "x", help = "Whether x is an integer or a flonum.", pure = true)
  public static boolean numberp(Vm vm, int x) {
    return integerp(vm, x) || floatp(vm, x);
  }

  @Builtin(name = "stringp", args = "x", help = "Whether x is a string.", pure = true)
  public static boolean stringp(Vm vm, int x) {
    return vm.heap.isString(x);
  }

  @Builtin(name = "vectorp", args = "x", help = "Whether x is a vector.", pure = true)
  public static boolean vectorp(Vm vm, int x) {
    return vm.heap.isVector(x);
  }

  @Builtin(
      name = "referencep",
      args = "x",
      help = "Whether x is a reference to an element of a vector.",
      pure = true)
  public static boolean referencep(Vm vm, int x) {
    return !Word.isFixnum(x) && vm.heap.kindOf(x) == Kind.REFERENCE;
  }

  @Builtin(name = "streamp", args = "x", help = "Whether x is a stream.", pure = true)
  public static boolean streamp(Vm vm, int x) {
    return vm.heap.is(Kind.STREAM, x);
  }

  @Builtin(
      name = "codep",
      args = "x",
      help = "Whether x is a code piece: a predefined or compiled function.",
      pure = true)
  public static boolean codep(Vm vm, int x) {
    return vm.heap.is(Kind.CODE, x);
  }

  @Builtin(
      name = "eq",
      args = "a b",
      help = "Whether a and b are one object, or equal fixnums.",
      pure = true)
  public static boolean eq(Vm vm, int a, int b) {
    return a == b;
  }

  @Builtin(name = "neq", args = "a b", help = "Whether a and b are not eq.", pure = true)
  public static boolean neq(Vm vm, int a, int b) {
    return a != b;
  }
}
