package utilisp.core.debug;

import utilisp.core.macro.Template;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The debugger's commands. They work in a break loop, and in an error's handler. */
@Chapter("Errors and debugging")
@SuppressWarnings("DoNotCallSuggester") // To Lisp, these are exits rather than failures.
public final class DebugBuiltins {
  private DebugBuiltins() {}

  @Builtin(
      name = "frames",
      args = "[from]",
      help = "Prints the calls in progress with their variables and places, numbered from 0.")
  public static int frames(Vm vm, int from) {
    int first = from == Word.ABSENT ? 0 : vm.check.count(from);
    Streams.of(vm).write(Word.ABSENT, new FrameListing(vm, new Frames(vm)).from(first));
    return Word.NIL;
  }

  @Builtin(
      name = "in-frame",
      args = "n form",
      help = "Evaluates the form with the variables as call n of (frames) sees them.",
      macro = true)
  public static int inFrame(Vm vm, int forms) {
    requireForms(vm, forms, 2, 2);
    int number = vm.heap.car(forms);
    int form = vm.heap.car(vm.heap.cdr(forms));
    return callOf(vm, "in-frame:eval").add(number).quote(form).close().build();
  }

  @Builtin(name = "in-frame:eval", args = "n form", help = "Carries out in-frame.", hidden = true)
  public static int evalInFrame(Vm vm, int number, int form) {
    return new Frames(vm).eval(number, form);
  }

  @Builtin(
      name = "resume",
      args = "[value]",
      help = "Goes on after an error: the failed form gives the value, or is tried again.")
  public static int resume(Vm vm, int value) {
    throw new Frames(vm).resume(value);
  }

  @Builtin(
      name = "retry-frame",
      args = "n",
      help = "Makes call n of (frames) again, with the function's present definition.")
  public static int retryFrame(Vm vm, int number) {
    throw new Frames(vm).retry(number);
  }

  @Builtin(
      name = "return-from-frame",
      args = "n value",
      help = "Ends call n of (frames) with the value, and goes on.")
  public static int returnFromFrame(Vm vm, int number, int value) {
    throw new Frames(vm).leave(number, value);
  }

  @Builtin(
      name = "step",
      args = "[form]",
      help = "Evaluates form by form; with no form, the call that break-at has stopped.",
      macro = true)
  public static int step(Vm vm, int forms) {
    requireForms(vm, forms, 0, 1);
    Template call = callOf(vm, "step:eval");
    return (vm.heap.isCons(forms) ? call.quote(vm.heap.car(forms)) : call).close().build();
  }

  @Builtin(name = "step:eval", args = "[form]", help = "Carries out step.", hidden = true)
  public static int evalStepwise(Vm vm, int form) {
    if (form == Word.ABSENT) {
      throw Breakpoints.of(vm).stepOn();
    }
    return Stepper.run(vm, vm.list(form));
  }

  @Builtin(
      name = "break-at",
      args = "name...",
      help = "Has each call of these functions enter a break loop; returns all such names.",
      macro = true)
  public static int breakAt(Vm vm, int names) {
    return callOf(vm, "break-at:set").quote(names).close().build();
  }

  @Builtin(name = "break-at:set", args = "names", help = "Carries out break-at.", hidden = true)
  public static int setBreakpoints(Vm vm, int names) {
    return Breakpoints.of(vm).set(names);
  }

  @Builtin(
      name = "unbreak-at",
      args = "name...",
      help = "Undoes break-at for the names, or with none for all; returns those that are left.",
      macro = true)
  public static int unbreakAt(Vm vm, int names) {
    return callOf(vm, "break-at:clear").quote(names).close().build();
  }

  @Builtin(name = "break-at:clear", args = "names", help = "Carries out unbreak-at.", hidden = true)
  public static int clearBreakpoints(Vm vm, int names) {
    return Breakpoints.of(vm).clear(names);
  }

  @Builtin(
      name = "break-at:stop",
      args = "body",
      help = "Stands for the body of a function at which the program is to stop.",
      hidden = true)
  public static int stop(Vm vm, int body) {
    return Breakpoints.of(vm).stopBefore(body);
  }

  @Builtin(
      name = "reload",
      help = "Loads again each file that has changed since it was loaded; returns their names.")
  public static int reload(Vm vm) {
    return Reload.changedFiles(vm);
  }

  static Template callOf(Vm vm, String hiddenBuiltin) {
    return new Template(vm).open().add(vm.codes.builtinNamed(hiddenBuiltin));
  }

  private static void requireForms(Vm vm, int forms, int least, int most) {
    int count = 0;
    for (; vm.heap.isCons(forms) && count <= most; forms = vm.heap.cdr(forms)) {
      count++;
    }
    if (count < least || count > most) {
      throw vm.errors.count();
    }
  }
}
