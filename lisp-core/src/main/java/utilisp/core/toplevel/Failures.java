package utilisp.core.toplevel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Printer;
import utilisp.core.stream.Output;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Reporter;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Decides who hears of a failure, and in what form: the original's {@code @@@} lines if there is a
 * break loop or a person to take it up, and otherwise a {@link Problem} for the {@link Sink}.
 */
final class Failures implements Reporter {
  @Nullable Sink sink;
  boolean reported;

  private final Vm vm;

  Failures(Vm vm) {
    this.vm = vm;
  }

  static int valueOrNil(Vm vm, Known variable) {
    int value = vm.heap.value(vm.symbol(variable));
    return value == Word.UNBOUND ? Word.NIL : value;
  }

  /** What every standard handler does. */
  Unwind handle(Known handler, int what, int optionalWhere) {
    TopLevel top = TopLevel.of(vm);
    if (handler == Known.ERR_END_OF_FILE
        && top.looping
        && (top.attendant == null || valueOrNil(vm, Known.TOPLEVEL) != vm.symbol(Known.UTILISP))
        && !vm.exits.inBreakLoop()
        && Streams.of(vm).isTerminal(what)) {
      throw top.endOfInput();
    }
    int where = optionalWhere == Word.ABSENT ? Word.NIL : optionalWhere;
    try (RootScope scope = vm.openScope()) {
      Root heldWhat = scope.hold(what);
      Root heldWhere = scope.hold(where);
      if (!isUnattended(Known.BREAK) && isCallable(valueOrNil(vm, Known.BREAK))) {
        announce(handler, heldWhat, heldWhere);
        vm.call(vm.value(Known.BREAK));
        if (isHeard()) {
          return vm.exits.abandon();
        }
      }
      report(Messages.problem(vm, handler, heldWhat.get(), heldWhere.get(), ""), heldWhat.get());
      return vm.exits.abandon();
    }
  }

  /** For an error that has no handler and has been printed. Returns if the break loop does. */
  void breakAfter(String message) {
    if (isUnattended(Known.BREAK)) {
      report(Messages.problem(vm, message));
      throw vm.exits.abandon();
    }
    vm.call(vm.value(Known.BREAK));
  }

  private void announce(Known handler, Root what, Root where) {
    Streams streams = Streams.of(vm);
    Console person = TopLevel.of(vm).attendant;
    String heading = "\n@@@ " + Messages.standard(handler) + "\n";
    int stream = valueOrNil(vm, Known.TERMINAL_OUTPUT);
    if (streams.canWrite(stream) && (person == null || !streams.isTerminal(stream))) {
      streams.write(stream, heading);
      Printer.princ(vm, what.get(), vm.value(Known.TERMINAL_OUTPUT));
      streams.write(vm.value(Known.TERMINAL_OUTPUT), " -- ");
      Printer.princ(vm, where.get(), vm.value(Known.TERMINAL_OUTPUT));
      streams.write(vm.value(Known.TERMINAL_OUTPUT), "\n");
      return;
    }
    // Without the printer's hooks, so that the way to the break loop is open even if they fail.
    say(heading + Messages.brief(vm, what.get()) + " -- " + Messages.brief(vm, where.get()) + "\n");
    if (person != null) {
      String detail = vm.errors.detail();
      if (detail != null) {
        person.note(detail);
      }
      String hint = new Hints(vm).on(handler, what.get(), where.get());
      if (hint != null) {
        person.note(hint);
      }
    }
  }

  Unwind interrupted(int quitStatus) {
    Problem problem = Messages.problem(vm, "interrupted");
    if (isUnattended(Known.ATTENTION_HANDLER)) {
      report(problem);
      throw new Quit(quitStatus);
    }
    if (TopLevel.of(vm).attendant != null) {
      Streams.of(vm).terminal().discardPending();
      if (holdsStandardBreak(Known.ATTENTION_HANDLER)) {
        say("\n@@@ interrupted\n");
      }
    }
    vm.call(vm.value(Known.ATTENTION_HANDLER));
    if (!isHeard()) {
      report(problem);
    }
    return vm.exits.abandon();
  }

  @Override
  public void handlerReturned(Known handler, int what, int where) {
    if (!vm.exits.inBreakLoop()) {
      report(Messages.problem(vm, handler, what, where, " (its handler returned)"), what);
    }
  }

  @Override
  public void exhausted(String message) {
    if (vm.exits.inBreakLoop()) {
      say("\n@@@ " + message + "\n@@@ Return to break loop\n");
    } else {
      report(Messages.problem(vm, message));
    }
  }

  /** Treats the end of the JVM's own stack or heap like that of ours. */
  void recover(Landing landing, VirtualMachineError error) {
    landing.reset();
    exhausted(
        error instanceof StackOverflowError
            ? "stack overflow: recursion or nesting too deep"
            : "out of memory: the JVM has no more (-Xmx in UTILISP_JAVA_OPTS sets its limit)");
  }

  /** Whether calling this variable's value would start a break loop with nobody to type in it. */
  boolean isUnattended(Known variable) {
    int input = valueOrNil(vm, Known.TERMINAL_INPUT);
    Streams streams = Streams.of(vm);
    boolean nobody =
        streams.isTerminal(input) ? TopLevel.of(vm).attendant == null : !streams.canRead(input);
    return nobody && holdsStandardBreak(variable);
  }

  /** Calling a {@code break} that is not would be an error whose handler calls it again. */
  private boolean isCallable(int function) {
    int definition = vm.heap.isSymbol(function) ? vm.heap.definition(function) : function;
    return !Word.isMarker(definition) && vm.interpreter.isFunction(definition);
  }

  private boolean holdsStandardBreak(Known variable) {
    return vm.codes.builtinOf(valueOrNil(vm, variable)) == Codes.builtinNumber("break");
  }

  /** Whether an abandoned computation ends where someone can go on. */
  private boolean isHeard() {
    return TopLevel.of(vm).attendant != null || vm.exits.inBreakLoop();
  }

  private void say(String text) {
    Output console = Streams.of(vm).console();
    console.write(text);
    console.settle();
  }

  private void report(Problem problem) {
    report(problem, Word.ABSENT);
  }

  private void report(Problem problem, int culprit) {
    reported = true;
    Streams.of(vm).flushAll();
    if (sink == null) {
      new PrintStream(vm.host.err, true, UTF_8).print(problem + "\n");
    } else if (culprit == Word.ABSENT) {
      sink.report(problem);
    } else {
      sink.report(problem, culprit);
    }
  }
}
