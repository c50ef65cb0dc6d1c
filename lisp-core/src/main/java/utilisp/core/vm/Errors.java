package utilisp.core.vm;

import org.jspecify.annotations.Nullable;
import utilisp.gc.HeapClient;
import utilisp.gc.Word;

/**
 * Signals errors. Each method calls the handler there and then, with nothing unwound, and returns
 * the exception to throw: {@code throw vm.errors.type(x)}.
 *
 * <p>A handler is a Lisp function, so no Java call leads on from here. Unless the program has bound
 * its own, the variable ({@code err:argument-type}, say) holds its own symbol, which is defined as
 * a built-in of {@code toplevel.HandlerBuiltins}. That calls {@code toplevel.Failures.handle},
 * which enters a break loop or has {@code report.Messages} word a report.
 */
public final class Errors extends HeapUser implements HeapClient {
  private final Vm vm;
  private Reporter reporter = new Reporter() {};
  private @Nullable PendingError pending;

  Errors(Vm vm) {
    super(vm);
    this.vm = vm;
  }

  public void setReporter(Reporter reporter) {
    this.reporter = reporter;
  }

  public Unwind type(int what) {
    return signal(Known.ERR_ARGUMENT_TYPE, what);
  }

  public Unwind count() {
    return signal(Known.ERR_NUMBER_OF_ARGUMENTS, Word.NIL);
  }

  public Unwind index(int index) {
    return signal(Known.ERR_INDEX, index);
  }

  /** An error of the running built-in. */
  public Unwind signal(Known handler, int what) {
    return signal(handler, what, (String) null);
  }

  /** The same, with words for the user on what the handler's arguments cannot say. */
  public Unwind signal(Known handler, int what, @Nullable String explanation) {
    int where =
        vm.builtin == Vm.NO_BUILTIN ? vm.calls.innermostName() : vm.codes.builtin(vm.builtin);
    return signalAt(handler, what, where, explanation);
  }

  /** An error of the innermost function's own text. */
  public Unwind signalInFunction(Known handler, int what) {
    return signalAt(handler, what, vm.calls.innermostName(), null);
  }

  public Unwind signalAt(Known handler, int what, int where, @Nullable String explanation) {
    PendingError error = begin(handler, what, where, explanation);
    try {
      if (callHandler(error) == Word.SIGNAL) {
        return vm.exits.unwind();
      }
      reporter.handlerReturned(error);
      return vm.exits.abandon();
    } finally {
      end(error);
    }
  }

  /** The one error that a handler can answer: returns its value, or {@code Word.SIGNAL}. */
  public int undefinedFunction(int name, int where) {
    PendingError error = begin(Known.ERR_UNDEFINED_FUNCTION, name, where, null);
    try {
      int value = callHandler(error);
      if (value != Word.SIGNAL) {
        vm.roots.top = error.cell();
      } else if (vm.exits.resumesAbove(error.cell())) {
        throw vm.exits.unwind();
      }
      return value;
    } finally {
      end(error);
    }
  }

  /** Makes an error the pending one. Its cells stay on the stack until an exit takes them off. */
  public PendingError begin(Known handler, int what, int where, @Nullable String explanation) {
    vm.requireCommitted();
    int cell = heap.push(what);
    heap.push(where);
    pending = new PendingError(vm.roots, cell, handler, explanation, pending);
    return pending;
  }

  public void end(PendingError error) {
    pending = error.outer;
  }

  /** The innermost error whose handler is running. */
  public @Nullable PendingError pending() {
    return pending;
  }

  /** The explanation of that error, if it has one. */
  public @Nullable String detail() {
    return pending == null ? null : pending.detail();
  }

  /** Calls the value of the error's variable; the comment on this class says where that leads. */
  private int callHandler(PendingError error) {
    int variable = vm.symbol(error.handler());
    int function = heap.value(variable);
    if (function == Word.UNBOUND) {
      if (error.handler() != Known.ERR_UNBOUND_VARIABLE) {
        throw signalInFunction(Known.ERR_UNBOUND_VARIABLE, variable);
      }
      // Signalling that this one is unbound would come back here for ever.
      function = vm.codes.builtinNamed(error.handler().lispName());
    }
    return vm.tryCall(function, error.what(), error.where());
  }

  /** Abandons the computation for want of room; no handler is called. */
  public Unwind exhausted(String message) {
    vm.requireCommitted();
    reporter.exhausted(message);
    return vm.exits.abandon();
  }

  @Override
  public Unwind heapExhausted(long wantedBytes) {
    return exhausted(
        "out of memory: no room for "
            + wantedBytes
            + " more bytes in a heap of "
            + heap.sizeBytes() / 1024
            + " KB ("
            + MemoryLimits.ofHeap(heap, wantedBytes)
            + ")");
  }

  @Override
  public String describeCaller(StackTraceElement[] calls) {
    return HeapCallers.describe(calls);
  }

  @Override
  public Unwind stackExhausted() {
    Unwind exit =
        exhausted(
            "stack overflow: recursion or nesting too deep ("
                + MemoryLimits.ofStack(vm.roots)
                + ")");
    vm.roots.lendReserve();
    return exit;
  }
}
