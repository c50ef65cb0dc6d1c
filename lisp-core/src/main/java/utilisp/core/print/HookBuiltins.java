package utilisp.core.print;

import utilisp.core.stream.Streams;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The first values of the printing hooks. */
@Chapter("The printer")
public final class HookBuiltins {
  private HookBuiltins() {}

  @Builtin(
      name = "print:object",
      args = "x [slash]",
      help = "Writes x by calling the hook for its type.")
  public static int object(Vm vm, int x, int slash) {
    return settled(vm, StreamPrinter.of(vm).writeObject(x, isTrue(slash)));
  }

  @Builtin(name = "print:fixnum", args = "x [slash]", help = "The standard printer of a fixnum.")
  public static int fixnum(Vm vm, int x, int slash) {
    return standard(vm, Kind.FIXNUM, x, slash);
  }

  @Builtin(name = "print:bignum", args = "x [slash]", help = "The standard printer of a bignum.")
  public static int bignum(Vm vm, int x, int slash) {
    return standard(vm, Kind.BIGNUM, x, slash);
  }

  @Builtin(name = "print:flonum", args = "x [slash]", help = "The standard printer of a flonum.")
  public static int flonum(Vm vm, int x, int slash) {
    return standard(vm, Kind.FLONUM, x, slash);
  }

  @Builtin(name = "print:symbol", args = "x [slash]", help = "The standard printer of a symbol.")
  public static int symbol(Vm vm, int x, int slash) {
    return standard(vm, Kind.SYMBOL, x, slash);
  }

  @Builtin(name = "print:string", args = "x [slash]", help = "The standard printer of a string.")
  public static int string(Vm vm, int x, int slash) {
    return standard(vm, Kind.STRING, x, slash);
  }

  @Builtin(name = "print:cons", args = "x [slash]", help = "The standard printer of a cons.")
  public static int cons(Vm vm, int x, int slash) {
    return standard(vm, Kind.CONS, x, slash);
  }

  @Builtin(name = "print:vector", args = "x [slash]", help = "The standard printer of a vector.")
  public static int vector(Vm vm, int x, int slash) {
    return standard(vm, Kind.VECTOR, x, slash);
  }

  @Builtin(
      name = "print:reference",
      args = "x [slash]",
      help = "The standard printer of a reference.")
  public static int reference(Vm vm, int x, int slash) {
    return standard(vm, Kind.REFERENCE, x, slash);
  }

  @Builtin(name = "print:stream", args = "x [slash]", help = "The standard printer of a stream.")
  public static int stream(Vm vm, int x, int slash) {
    return standard(vm, Kind.STREAM, x, slash);
  }

  @Builtin(name = "print:code", args = "x [slash]", help = "The standard printer of a code piece.")
  public static int code(Vm vm, int x, int slash) {
    return standard(vm, Kind.CODE, x, slash);
  }

  private static int standard(Vm vm, Kind kind, int x, int slash) {
    // A symbol stands for its name wherever a string is wanted.
    int written = kind == Kind.STRING ? vm.check.str(x) : x;
    if (vm.heap.kindOf(written) != kind) {
      throw vm.errors.type(x);
    }
    int result = StreamPrinter.of(vm).writeStandard(written, kind, isTrue(slash));
    return settled(vm, kind == Kind.STRING ? x : result);
  }

  static boolean isTrue(int flag) {
    return flag != Word.ABSENT && flag != Word.NIL;
  }

  private static int settled(Vm vm, int result) {
    Streams.of(vm).output(Word.ABSENT).settle();
    return result;
  }
}
