package utilisp.core.toplevel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.report.Sink;
import utilisp.core.stream.Input;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.PendingError;
import utilisp.core.vm.Quit;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/**
 * What a host needs to run a Lisp: a place for computations to end, and for their reports to go.
 */
public final class TopLevel {
  public static final String VERSION = "UtiLisp/J 1.0.0";

  /** The variables that a break loop binds for its own reading and printing. */
  public static final List<Known> LOOP_VARIABLES =
      List.of(
          Known.STANDARD_INPUT,
          Known.STANDARD_OUTPUT,
          Known.PROMPT,
          Known.READTABLE,
          Known.MACROTABLE,
          Known.INTERN);

  private static final int TOP_PROMPT = 0;
  private static final int BREAK_PROMPT = 1;

  final Failures failures;

  /** Null unless someone is there to type. */
  @Nullable Console attendant;

  /** What the innermost loop is doing; outside any, the program is being evaluated. */
  Loop.Phase phase = Loop.Phase.EVALUATING;

  int breakLevel;

  /** The first stack cell of the innermost loop. */
  int loopCell = -1;

  /** The innermost stop that is not an error, or the error that the innermost loop is about. */
  @Nullable Stop stop;

  /** Whether the system is calling the value of {@code toplevel}, rather than running a script. */
  boolean looping;

  private final Vm vm;

  /** Made in advance, so that a loop can start in a full heap. */
  private final int[] prompts;

  /** One root: what the innermost {@code break} is to return. */
  private final int[] breakValue;

  private @Nullable Console console;

  private TopLevel(Vm vm) {
    this.vm = vm;
    this.prompts = vm.roots.newBlock("prompts", 2).words;
    this.breakValue = vm.roots.newBlock("value of break", 1).words;
    this.failures = new Failures(vm);
  }

  public static TopLevel of(Vm vm) {
    TopLevel top = vm.parts.get(TopLevel.class);
    if (top == null) {
      top = vm.parts.put(TopLevel.class, new TopLevel(vm));
      top.prompts[TOP_PROMPT] = Boxes.newString(vm.heap, "> ");
      top.prompts[BREAK_PROMPT] = Boxes.newString(vm.heap, "@ ");
      vm.errors.setReporter(top.failures);
    }
    return top;
  }

  /** Gives this package's variables their first values. It comes last in filling a heap. */
  public static void install(Vm vm) {
    vm.setValue(Known.TOPLEVEL, vm.symbol(Known.UTILISP));
    vm.setValue(Known.ATTENTION_HANDLER, vm.symbol(Known.BREAK));
    vm.setValue(Known.VERSION, Boxes.newString(vm.heap, VERSION));
    of(vm);
  }

  /**
   * Replaces the sink that writes to the host's standard error, for which null stands; returns the
   * one before.
   */
  public @Nullable Sink setSink(@Nullable Sink sink) {
    Sink before = failures.sink;
    failures.sink = sink;
    return before;
  }

  /** Calls the value of {@code break}; with nobody to type, reports the message instead. */
  public void breakAfter(String message) {
    failures.breakAfter(message);
  }

  public void setConsole(Console console) {
    this.console = console;
  }

  /** Whether someone is there to type. */
  public boolean isAttended() {
    return attendant != null;
  }

  /** Identifies the innermost loop, for as long as that runs. */
  public int loopCell() {
    return loopCell;
  }

  /** The computation that the debugger's functions are about; null if none has stopped. */
  public @Nullable Stop stop() {
    PendingError error = vm.errors.pending();
    int newest = stop == null ? loopCell : Math.max(loopCell, stop.cell() - 1);
    return error != null && error.cell() > newest ? Stop.at(error) : stop;
  }

  /** Calls a function, during which the computation so far counts as stopped. */
  public int runStopped(Stop.Cause cause, int function) {
    Stop outer = stop;
    stop = new Stop(cause, vm.roots.top, null);
    try {
      return vm.call(function);
    } finally {
      stop = outer;
    }
  }

  /** Whether a break loop would have someone, or some stream, to read from. */
  public boolean canPause() {
    return failures.hasTypist() || (console != null && console.open());
  }

  /** Runs a break loop that also obeys the commands. */
  public void pause(LoopCommands commands) {
    new Loop(vm, true, commands).run();
    takeBreakValue();
  }

  /** Has the innermost {@code break} return a value. Throw the result. */
  public Unwind unbreakWith(int value) {
    breakValue[0] = value;
    return vm.exits.unbreak();
  }

  int takeBreakValue() {
    int value = breakValue[0];
    breakValue[0] = Word.NIL;
    return value;
  }

  /** Whether the next line from the terminal starts a form, rather than being a program's input. */
  public boolean awaitsForm() {
    return phase == Loop.Phase.WAITING;
  }

  /** Runs a computation; false if it was abandoned, or called {@code toplevel}. */
  public boolean attempt(Runnable computation) {
    return run(computation) == null;
  }

  /** Runs a computation, and returns what cut it short, if anything did. {@link Quit} passes. */
  public Landing.@Nullable Reason run(Runnable computation) {
    SourcePlace place = vm.place;
    int builtin = vm.builtin;
    try (Landing landing = vm.exits.openLanding(false)) {
      try {
        computation.run();
        return null;
      } catch (Unwind unwind) {
        return landing.arrive(unwind);
      } catch (StackOverflowError | OutOfMemoryError error) {
        failures.recover(landing, error);
        return Landing.Reason.ABANDONED;
      }
    } finally {
      vm.place = place;
      vm.builtin = builtin;
    }
  }

  /** Calls the value of {@code toplevel} again and again, until it throws {@link Quit}. */
  public void loop() {
    looping = true;
    attend();
    Input input = Streams.of(vm).terminal();
    Runnable callToplevel =
        new Runnable() {
          @Override
          public void run() {
            vm.call(vm.value(Known.TOPLEVEL));
          }
        };
    while (true) {
      long before = Loop.position(input);
      boolean failed = run(callToplevel) == Landing.Reason.ABANDONED;
      if (failed && attendant == null && Loop.position(input) == before) {
        throw new Quit(1); // It would fail in the same way for ever.
      }
    }
  }

  /**
   * Answers a keyboard interrupt; for {@link SafePoints#interrupt}. With nobody to break to, it
   * quits with the given status.
   */
  public Unwind attention(int status) {
    if (phase != Loop.Phase.EVALUATING && attendant != null) {
      Streams.of(vm).terminal().discardPending();
      if (phase == Loop.Phase.PRINTING) {
        attendant.note("interrupted");
      }
      return vm.exits.abandon();
    }
    return failures.interrupted(status);
  }

  void attend() {
    attendant = console != null && console.open() ? console : null;
  }

  int prompt(boolean breakLoop) {
    return prompts[breakLoop ? BREAK_PROMPT : TOP_PROMPT];
  }

  /** Ends the process at the end of the top level's input. */
  Quit endOfInput() {
    return attendant == null && failures.reported ? new Quit(1) : Quit.withoutStatus();
  }
}
