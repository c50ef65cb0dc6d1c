package utilisp.core.toplevel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import utilisp.core.help.Hints;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.report.Contents;
import utilisp.core.report.Messages;
import utilisp.core.report.Problem;
import utilisp.core.report.Sink;
import utilisp.core.stream.Input;
import utilisp.core.stream.Output;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.MemoryLimits;
import utilisp.core.vm.PendingError;
import utilisp.core.vm.Reporter;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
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

  /** What every standard handler does, whether the system or the program has called it. */
  Unwind handle(Known handler, int what, int optionalWhere) {
    if (handler == Known.ERR_END_OF_FILE && endsSession(what)) {
      throw TopLevel.of(vm).endOfInput();
    }
    int where = optionalWhere == Word.ABSENT ? Word.NIL : optionalWhere;
    PendingError signalled = vm.errors.pending();
    if (signalled != null && signalled.claim(handler, what, where)) {
      return breakOrReport(signalled);
    }
    PendingError own = vm.errors.begin(handler, what, where, null);
    try {
      own.claim(handler, what, where);
      return breakOrReport(own);
    } finally {
      vm.errors.end(own);
    }
  }

  /**
   * Whether the end of this stream is no error but the end of the session: the top level, which is
   * called again and again, has read the last of the terminal's input.
   */
  private boolean endsSession(int stream) {
    TopLevel top = TopLevel.of(vm);
    boolean atTopLevel = top.looping && !vm.exits.inBreakLoop();
    // In our own loop a person's Ctrl-D answers only the program's read, and the loop reads on.
    boolean typesOn =
        top.attendant != null && vm.valueOrNil(Known.TOPLEVEL) == vm.symbol(Known.UTILISP);
    return atTopLevel && !typesOn && Streams.of(vm).isTerminal(stream);
  }

  private Unwind breakOrReport(PendingError error) {
    if (!isUnattended(Known.BREAK) && isCallable(vm.valueOrNil(Known.BREAK))) {
      announce(error);
      vm.call(vm.value(Known.BREAK));
      if (isHeard()) {
        return vm.exits.abandon();
      }
    }
    report(error, "");
    return vm.exits.abandon();
  }

  /** For an error that has no handler and has been printed. Returns if the break loop does. */
  void breakAfter(String message) {
    if (isUnattended(Known.BREAK)) {
      report(problem(message));
      throw vm.exits.abandon();
    }
    vm.call(vm.value(Known.BREAK));
  }

  private void announce(PendingError error) {
    Streams streams = Streams.of(vm);
    Console person = TopLevel.of(vm).attendant;
    String heading = "\n@@@ " + Messages.standard(error.handler()) + "\n";
    int stream = vm.valueOrNil(Known.TERMINAL_OUTPUT);
    if (streams.canWrite(stream) && (person == null || !streams.isTerminal(stream))) {
      streams.write(stream, heading);
      Printer.princ(vm, error.what(), vm.value(Known.TERMINAL_OUTPUT));
      streams.write(vm.value(Known.TERMINAL_OUTPUT), " -- ");
      Printer.princ(vm, error.where(), vm.value(Known.TERMINAL_OUTPUT));
      streams.write(vm.value(Known.TERMINAL_OUTPUT), "\n");
      return;
    }
    // Without the printer's hooks, so that the way to the break loop is open even if they fail.
    say(
        heading
            + Messages.brief(vm, error.what())
            + " -- "
            + Messages.brief(vm, error.where())
            + "\n");
    if (person != null) {
      explain(error, person);
    }
  }

  /** Adds what the original's two lines leave out. */
  private void explain(PendingError error, Console person) {
    String contents = Contents.brief(vm, error.what());
    if (!contents.equals(Printer.text(vm, error.what(), true, Limits.BRIEF))) {
      person.note("the value is " + contents);
    }
    if (error.detail() != null) {
      person.note(error.detail());
    }
    String hint = new Hints(vm).on(error.handler(), error.what(), error.where());
    if (hint != null) {
      person.note(hint);
    }
  }

  Unwind interrupted(int quitStatus) {
    Problem problem = problem("interrupted");
    if (isUnattended(Known.ATTENTION_HANDLER)) {
      report(problem);
      return vm.exits.terminate(quitStatus);
    }
    if (TopLevel.of(vm).attendant != null) {
      Streams.of(vm).terminal().discardPending();
      if (holdsStandardBreak(Known.ATTENTION_HANDLER)) {
        say("\n@@@ interrupted\n");
      }
    }
    TopLevel.of(vm).runStopped(Stop.Cause.INTERRUPT, vm.value(Known.ATTENTION_HANDLER));
    if (!isHeard()) {
      report(problem);
    }
    return vm.exits.abandon();
  }

  @Override
  public void handlerReturned(PendingError error) {
    if (!vm.exits.inBreakLoop()) {
      report(error, " (its handler returned)");
    }
  }

  @Override
  public void exhausted(String message) {
    if (vm.exits.inBreakLoop()) {
      say("\n@@@ " + message + "\n@@@ Return to break loop\n");
    } else {
      report(problem(message));
    }
  }

  /** Treats the end of the JVM's own stack or heap like that of ours. */
  void recover(Landing landing, VirtualMachineError error) {
    landing.reset();
    exhausted(
        error instanceof StackOverflowError
            ? "stack overflow: recursion or nesting too deep ("
                + MemoryLimits.ofThreadStack(vm.roots)
                + ")"
            : "out of memory: " + MemoryLimits.ofJvm());
  }

  /** Whether calling this variable's value would start a break loop with nobody to type in it. */
  boolean isUnattended(Known variable) {
    return vm.exits.isTerminating() || (!hasTypist() && holdsStandardBreak(variable));
  }

  /** Whether {@code terminal-input} has a person behind it, or is a stream of the program's. */
  boolean hasTypist() {
    int input = vm.valueOrNil(Known.TERMINAL_INPUT);
    Streams streams = Streams.of(vm);
    return streams.isTerminal(input) ? TopLevel.of(vm).attendant != null : streams.canRead(input);
  }

  /** If {@code break} holds no function, a call of it fails, and that error would call it again. */
  private boolean isCallable(int function) {
    int definition = vm.heap.isSymbol(function) ? vm.heap.definition(function) : function;
    return !Word.isMarker(definition) && vm.interpreter.isFunction(definition);
  }

  private boolean holdsStandardBreak(Known variable) {
    return vm.codes.builtinOf(vm.valueOrNil(variable)) == Codes.builtinNumber("break");
  }

  /** Whether an abandoned computation ends where someone can go on. */
  private boolean isHeard() {
    return TopLevel.of(vm).attendant != null || vm.exits.inBreakLoop();
  }

  private Problem problem(String cause) {
    return Messages.problem(vm, cause, topLevelPlace());
  }

  /** A program's own top level is at the line of piped input that it has read last. */
  private @Nullable SourcePlace topLevelPlace() {
    TopLevel top = TopLevel.of(vm);
    if (vm.place != null || !top.looping || top.attendant != null) {
      return vm.place;
    }
    Input input = Streams.of(vm).terminal();
    return new SourcePlace(input.name(), Math.max(1, input.line() - (input.column() == 0 ? 1 : 0)));
  }

  private void say(String text) {
    Output console = Streams.of(vm).console();
    console.write(text);
    console.settle();
  }

  private void report(PendingError error, String remark) {
    boolean hinted = sink == null || sink.wantsHint();
    report(Messages.problem(vm, error, topLevelPlace(), remark, hinted), error.what());
  }

  private void report(Problem problem) {
    report(problem, Word.ABSENT);
  }

  private void report(Problem problem, int culprit) {
    reported = true;
    Streams.of(vm).flushAll();
    if (sink == null) {
      new PrintStream(vm.host.err, true, UTF_8).print(problem.report() + "\n");
    } else if (culprit == Word.ABSENT) {
      sink.report(problem);
    } else {
      sink.report(problem, culprit);
    }
  }
}
