package utilisp.core.print;

import utilisp.core.stream.ByteBuiltins;
import utilisp.core.stream.Bytes;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The functions that print objects. */
@Chapter("The printer")
public final class PrintBuiltins {
  /** A flonum's signs, point, mark, leading zero and two digits of exponent. */
  private static final int FLONUM_FRAME = 7;

  private static final int OTHER_ATOM_LENGTH = 8;

  private PrintBuiltins() {}

  @Builtin(name = "print", args = "x [stream]", help = "Writes x as prin1 does, then a newline.")
  public static int print(Vm vm, int x, int stream) {
    return Printer.print(vm, x, stream);
  }

  @Builtin(name = "prin1", args = "x [stream]", help = "Writes x with quotes and escapes.")
  public static int prin1(Vm vm, int x, int stream) {
    return Printer.prin1(vm, x, stream);
  }

  @Builtin(name = "princ", args = "x [stream]", help = "Writes x without quotes or escapes.")
  public static int princ(Vm vm, int x, int stream) {
    return Printer.princ(vm, x, stream);
  }

  @Builtin(
      name = "prind",
      aliases = "grind",
      args = "x [width [asblock [level [length]]]]",
      help = "Writes x indented over several lines, then a newline.")
  public static int prind(Vm vm, int x, int width, int asBlock, int level, int length) {
    int columns = countOrZero(vm, width);
    int deepest = countOrZero(vm, level);
    Limits limits =
        new Limits(deepest == 0 ? 0 : deepest + 1, countOrZero(vm, length), Integer.MAX_VALUE);
    boolean dense = HookBuiltins.isTrue(asBlock);
    Printer.prind(vm, x, columns == 0 ? ByteBuiltins.LINE_LENGTH : columns, dense, limits);
    return Word.NIL;
  }

  @Builtin(name = "atomlength", args = "x", help = "The number of bytes that prin1 writes for x.")
  public static int atomlength(Vm vm, int x) {
    Kind kind = vm.heap.kindOf(x);
    Atoms atoms = new Atoms(vm);
    atoms.checkVariables(kind, true);
    return Word.fixnum(
        switch (kind) {
          case CONS -> throw vm.errors.type(x);
          case FLONUM -> Limits.countIn(vm, Known.DIGITS) + FLONUM_FRAME;
          case FIXNUM, BIGNUM, SYMBOL, STRING -> {
            Bytes text = new Bytes(vm);
            atoms.write(x, kind, Style.SLASHIFIED, text);
            yield text.length();
          }
          default -> OTHER_ATOM_LENGTH;
        });
  }

  private static int countOrZero(Vm vm, int x) {
    return HookBuiltins.isTrue(x) ? vm.check.count(x) : 0;
  }
}
