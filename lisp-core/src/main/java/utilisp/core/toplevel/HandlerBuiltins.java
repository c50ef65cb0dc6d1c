package utilisp.core.toplevel;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;

/** The standard error handlers: the definitions of the handler variables' own symbols. */
@Chapter("Errors and debugging")
@SuppressWarnings("DoNotCallSuggester") // To Lisp, these are exits rather than failures.
public final class HandlerBuiltins {
  private static final String ARGS = "what [where]";

  private HandlerBuiltins() {}

  @Builtin(
      name = "err:argument-type",
      args = ARGS,
      help = "Reports an unsuitable argument, then breaks.")
  public static int onArgumentType(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_ARGUMENT_TYPE, what, where);
  }

  @Builtin(
      name = "err:number-of-arguments",
      args = ARGS,
      help = "Reports a wrong number of arguments, then breaks.")
  public static int onNumberOfArguments(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_NUMBER_OF_ARGUMENTS, what, where);
  }

  @Builtin(
      name = "err:unbound-variable",
      args = ARGS,
      help = "Reports a variable without a value, then breaks.")
  public static int onUnboundVariable(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_UNBOUND_VARIABLE, what, where);
  }

  @Builtin(
      name = "err:undefined-function",
      args = ARGS,
      help = "Reports a name without a definition, then breaks.")
  public static int onUndefinedFunction(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_UNDEFINED_FUNCTION, what, where);
  }

  @Builtin(
      name = "err:function",
      args = ARGS,
      help = "Reports an object that cannot be called, then breaks.")
  public static int onFunction(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_FUNCTION, what, where);
  }

  @Builtin(name = "err:variable", args = ARGS, help = "Reports a change to nil or t, then breaks.")
  public static int onVariable(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_VARIABLE, what, where);
  }

  @Builtin(name = "err:go", args = ARGS, help = "Reports a go without its tag, then breaks.")
  public static int onGo(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_GO, what, where);
  }

  @Builtin(
      name = "err:return",
      args = ARGS,
      help = "Reports a return or exit with nothing to leave, then breaks.")
  public static int onReturn(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_RETURN, what, where);
  }

  @Builtin(
      name = "err:catch",
      args = ARGS,
      help = "Reports a throw without its catch, then breaks.")
  public static int onCatch(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_CATCH, what, where);
  }

  @Builtin(name = "err:index", args = ARGS, help = "Reports an index out of range, then breaks.")
  public static int onIndex(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_INDEX, what, where);
  }

  @Builtin(
      name = "err:zero-division",
      args = ARGS,
      help = "Reports a division by zero, then breaks.")
  public static int onZeroDivision(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_ZERO_DIVISION, what, where);
  }

  @Builtin(
      name = "err:floating-overflow",
      args = ARGS,
      help = "Reports a flonum that is too large, then breaks.")
  public static int onFloatingOverflow(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_FLOATING_OVERFLOW, what, where);
  }

  @Builtin(name = "err:buffer-overflow", args = ARGS, help = "Reports a full buffer, then breaks.")
  public static int onBufferOverflow(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_BUFFER_OVERFLOW, what, where);
  }

  @Builtin(name = "err:read", args = ARGS, help = "Reports bad syntax, then breaks.")
  public static int onRead(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_READ, what, where);
  }

  @Builtin(name = "err:end-of-file", args = ARGS, help = "Reports the end of input, then breaks.")
  public static int onEndOfFile(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_END_OF_FILE, what, where);
  }

  @Builtin(name = "err:io", args = ARGS, help = "Reports a failed read or write, then breaks.")
  public static int onIo(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_IO, what, where);
  }

  @Builtin(
      name = "err:open-close",
      args = ARGS,
      help = "Reports a failure to open or close, then breaks.")
  public static int onOpenClose(Vm vm, int what, int where) {
    throw handle(vm, Known.ERR_OPEN_CLOSE, what, where);
  }

  private static Unwind handle(Vm vm, Known handler, int what, int where) {
    return TopLevel.of(vm).failures.handle(handler, what, where);
  }
}
