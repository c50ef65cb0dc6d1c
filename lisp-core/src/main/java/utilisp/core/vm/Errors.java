package utilisp.core.vm;

import org.jspecify.annotations.Nullable;
import utilisp.gc.HeapClient;
import utilisp.gc.Root;
import utilisp.gc.Word;

/**
 * Signals errors. Each method calls the handler there and then, with nothing unwound, and returns
 * the exception to throw: {@code throw vm.errors.type(x)}.
 */
public final class Errors extends HeapUser implements HeapClient {
  private final Vm vm;
  private Reporter reporter = new Reporter() {};
  private @Nullable String detail;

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
    vm.requireCommitted();
    // No scope: the bindings at the point of the error must stay until the exit arrives.
    Root heldWhat = vm.openScope().hold(what);
    Root heldWhere = vm.openScope().hold(where);
    String outer = detail;
    detail = explanation;
    try {
      if (callHandler(handler, what, where) == Word.SIGNAL) {
        return vm.exits.unwind();
      }
      reporter.handlerReturned(handler, heldWhat.get(), heldWhere.get());
      return vm.exits.abandon();
    } finally {
      detail = outer;
    }
  }

  /** The one error that a handler can answer: returns its value, or {@code Word.SIGNAL}. */
  public int undefinedFunction(int name, int where) {
    vm.requireCommitted();
    String outer = detail;
    detail = null;
    try {
      return callHandler(Known.ERR_UNDEFINED_FUNCTION, name, where);
    } finally {
      detail = outer;
    }
  }

  /** The explanation of the error whose handler is running, if it has one. */
  public @Nullable String detail() {
    return detail;
  }

  private int callHandler(Known handler, int what, int where) {
    int function = heap.value(vm.symbol(handler));
    if (function == Word.UNBOUND) {
      throw signalInFunction(Known.ERR_UNBOUND_VARIABLE, vm.symbol(handler));
    }
    return vm.tryCall(function, what, where);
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
            + " KB (--max-heap sets the limit)");
  }

  @Override
  public Unwind stackExhausted() {
    Unwind exit =
        exhausted("stack overflow: recursion or nesting too deep (--stack-size sets the limit)");
    vm.roots.lendReserve();
    return exit;
  }
}
