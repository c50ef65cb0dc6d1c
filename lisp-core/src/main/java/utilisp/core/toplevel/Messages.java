package utilisp.core.toplevel;

import org.jspecify.annotations.Nullable;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.stream.Input;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The words for errors. Nothing here allocates or calls Lisp. */
final class Messages {
  private Messages() {}

  /** What the original says after {@code @@@}. */
  static String standard(Known handler) {
    return switch (handler) {
      case ERR_ARGUMENT_TYPE -> "illegal argument type";
      case ERR_NUMBER_OF_ARGUMENTS -> "mismatched number of arguments";
      case ERR_UNBOUND_VARIABLE -> "unbound variable";
      case ERR_UNDEFINED_FUNCTION -> "undefined function";
      case ERR_FUNCTION -> "illegal function";
      case ERR_VARIABLE -> "illegal lambda/prog variable";
      case ERR_GO -> "go label not found";
      case ERR_RETURN, ERR_CATCH -> "catching structure not found";
      case ERR_INDEX -> "string or vector index out of range";
      case ERR_ZERO_DIVISION -> "division by zero";
      case ERR_FLOATING_OVERFLOW -> "floating-point overflow";
      case ERR_BUFFER_OVERFLOW -> "string buffer overflow";
      case ERR_READ -> "illegal object read";
      case ERR_END_OF_FILE -> "end of file reached while reading";
      case ERR_IO -> "error in input/output";
      case ERR_OPEN_CLOSE -> "err in open/close";
      default -> throw new IllegalArgumentException(handler + " is no error handler");
    };
  }

  static Problem problem(Vm vm, Known handler, int what, int where, String remark) {
    StringBuilder message = new StringBuilder(standard(handler));
    String detail = vm.errors.detail();
    // The reader's explanation names the source better than its stream does.
    boolean placed = handler == Known.ERR_READ && detail != null;
    if (!placed && (what != Word.NIL || !hasNoValue(handler))) {
      message.append(": ").append(Printer.text(vm, what, !vm.heap.isSymbol(what), Limits.BRIEF));
    }
    // For an undefined head, "where" is the argument forms.
    int function = handler == Known.ERR_UNDEFINED_FUNCTION ? vm.calls.innermostName() : where;
    if (vm.heap.is(Kind.CODE, function)) {
      function = vm.codes.name(function);
    }
    if (function != Word.NIL) {
      message.append(", in ").append(brief(vm, function));
    }
    if (detail != null) {
      message.append(": ").append(detail);
    }
    String hint = new Hints(vm).on(handler, what, where);
    return new Problem(handler, place(vm), message + remark, hint, Backtrace.of(vm));
  }

  static Problem problem(Vm vm, String message) {
    int function = vm.calls.innermostName();
    String within = function == Word.NIL ? "" : ", in " + brief(vm, function);
    return new Problem(null, place(vm), message + within, null, Backtrace.of(vm));
  }

  /** A program's own top level is at the line of piped input that it has read last. */
  private static @Nullable SourcePlace place(Vm vm) {
    TopLevel top = TopLevel.of(vm);
    if (vm.place != null || !top.looping || top.attendant != null) {
      return vm.place;
    }
    Input input = Streams.of(vm).terminal();
    return new SourcePlace(input.name(), Math.max(1, input.line() - (input.column() == 0 ? 1 : 0)));
  }

  static String brief(Vm vm, int value) {
    return Printer.text(vm, value, false, Limits.BRIEF);
  }

  private static boolean hasNoValue(Known handler) {
    return handler == Known.ERR_NUMBER_OF_ARGUMENTS
        || handler == Known.ERR_ZERO_DIVISION
        || handler == Known.ERR_FLOATING_OVERFLOW
        || handler == Known.ERR_BUFFER_OVERFLOW;
  }
}
