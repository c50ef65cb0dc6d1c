package utilisp.core.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.help.Hints;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.source.CallTrace;
import utilisp.core.source.Span;
import utilisp.core.vm.Known;
import utilisp.core.vm.PendingError;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The words for errors. Nothing here allocates or calls Lisp. */
public final class Messages {
  private Messages() {}

  /** What the original says after {@code @@@}. */
  public static String standard(Known handler) {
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

  /** The report of an error; {@code place} is that of the top-level form. */
  public static Problem problem(
      Vm vm, PendingError error, @Nullable SourcePlace place, String remark, boolean hinted) {
    int what = error.what();
    boolean symbol = vm.heap.isSymbol(what);
    String plain = Printer.text(vm, what, !symbol, Limits.BRIEF);
    CallTrace trace = new CallTrace(vm, 0, error.cell());
    // A program's own top level reads forms without places; its line of input is the best there is.
    boolean fromInput = vm.place == null && place != null && !trace.isPlaceExact();
    return new Problem(
        error.handler(),
        place,
        fromInput ? null : span(trace, error),
        cause(vm, error, symbol ? plain : Contents.brief(vm, what)) + remark,
        cause(vm, error, plain) + remark,
        hinted ? new Hints(vm).on(error.handler(), what, error.where()) : null,
        Backtrace.of(vm, vm.roots.top),
        CallLines.of(vm, trace));
  }

  /** The report of what is no Lisp error: an interrupt, or the end of the stack or the heap. */
  public static Problem problem(Vm vm, String cause, @Nullable SourcePlace place) {
    int function = vm.calls.innermostName();
    String message = function == Word.NIL ? cause : cause + ", in " + brief(vm, function);
    CallTrace trace = new CallTrace(vm);
    List<String> names = Backtrace.of(vm, vm.roots.top);
    return new Problem(
        null, place, trace.place(), message, message, null, names, CallLines.of(vm, trace));
  }

  /** The form, or the variable, that an error is about. */
  public static @Nullable Span span(CallTrace trace, PendingError error) {
    return trace.place(error.handler() == Known.ERR_UNBOUND_VARIABLE ? error.what() : Word.ABSENT);
  }

  private static String cause(Vm vm, PendingError error, String culprit) {
    Known handler = error.handler();
    StringBuilder message = new StringBuilder(standard(handler));
    String detail = error.detail();
    // The reader's explanation names the source better than its stream does.
    boolean placed = handler == Known.ERR_READ && detail != null;
    if (!placed && (error.what() != Word.NIL || !hasNoValue(handler))) {
      message.append(": ").append(culprit);
    }
    // For an undefined head, "where" is the argument forms.
    int function =
        vm.codes.publicName(
            handler == Known.ERR_UNDEFINED_FUNCTION ? vm.calls.innermostName() : error.where());
    if (function != Word.NIL) {
      message.append(", in ").append(brief(vm, function));
    }
    return detail == null ? message.toString() : message + ": " + detail;
  }

  public static String brief(Vm vm, int value) {
    return Printer.text(vm, value, false, Limits.BRIEF);
  }

  private static boolean hasNoValue(Known handler) {
    return handler == Known.ERR_NUMBER_OF_ARGUMENTS
        || handler == Known.ERR_ZERO_DIVISION
        || handler == Known.ERR_FLOATING_OVERFLOW
        || handler == Known.ERR_BUFFER_OVERFLOW;
  }
}
