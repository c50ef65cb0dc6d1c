package utilisp.core.toplevel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.PromptNotes;
import utilisp.core.print.Printer;
import utilisp.core.read.Reader;
import utilisp.core.read.Syntax;
import utilisp.core.stream.Input;
import utilisp.core.stream.Mode;
import utilisp.core.stream.Streams;
import utilisp.core.stream.TerminalInput;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Quit;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** One run of the read-eval-print loop: the top level, or a break loop. */
final class Loop {
  /** What a loop is doing. */
  enum Phase {
    WAITING,
    READING,
    EVALUATING,
    PRINTING
  }

  /** A break loop with less stack than this could not read the form that leaves it. */
  private static final int LEAST_STACK_WORDS = 256;

  private final Vm vm;
  private final Streams streams;
  private final TopLevel top;
  private final boolean breakLoop;
  private final boolean movable;

  Loop(Vm vm, boolean breakLoop) {
    this.vm = vm;
    this.streams = Streams.of(vm);
    this.top = TopLevel.of(vm);
    this.breakLoop = breakLoop;
    this.movable = vm.moves.allowed;
  }

  /** Changes whenever a byte is consumed. */
  static long position(Input input) {
    return (long) input.line() << Integer.SIZE | input.column();
  }

  /** Returns what ended the loop; null for the end of its input. */
  Landing.@Nullable Reason run() {
    vm.heap.reserveStack(vm.roots.top + LEAST_STACK_WORDS);
    Phase phase = top.phase;
    Console attendant = top.attendant;
    SourcePlace place = vm.place;
    int level = top.breakLevel;
    try (RootScope scope = vm.openScope()) {
      bindVariables(scope);
      top.attend();
      top.breakLevel = breakLoop ? level + 1 : level;
      Console person = person();
      if (person != null && breakLoop) {
        if (phase == Phase.READING) {
          streams.terminal().discardPending();
        }
        BreakNotes.entering(vm, person, top.breakLevel);
      }
      Landing.Reason end = repeat();
      if (person != null && breakLoop) {
        BreakNotes.leaving(person, level);
      }
      if (end == null && !breakLoop) {
        throw top.endOfInput();
      }
      return end;
    } finally {
      top.phase = phase;
      top.attendant = attendant;
      top.breakLevel = level;
      vm.place = place;
      vm.moves.allowed = movable;
    }
  }

  private void bindVariables(RootScope scope) {
    scope.bind(vm.symbol(Known.STANDARD_INPUT), cell(Known.TERMINAL_INPUT));
    scope.bind(vm.symbol(Known.STANDARD_OUTPUT), cell(Known.TERMINAL_OUTPUT));
    scope.bind(vm.symbol(Known.PROMPT), top.prompt(breakLoop));
    if (breakLoop) {
      for (Known variable : List.of(Known.READTABLE, Known.MACROTABLE, Known.INTERN)) {
        scope.bind(vm.symbol(variable), cell(variable));
      }
    }
  }

  private Landing.@Nullable Reason repeat() {
    try (Landing landing = vm.exits.openLanding(breakLoop)) {
      while (true) {
        long before = position(streams.terminal());
        try {
          if (!step()) {
            return null;
          }
        } catch (Unwind unwind) {
          Landing.Reason reason = landing.arrive(unwind);
          if (reason != Landing.Reason.ABANDONED) {
            return reason;
          }
          skipUnreadable(before);
        } catch (StackOverflowError | OutOfMemoryError error) {
          top.failures.recover(landing, error);
        } catch (RuntimeException e) {
          if (e instanceof Quit || top.attendant == null) {
            throw e;
          }
          top.attendant.reportBug(e);
          landing.reset();
        }
      }
    }
  }

  /** Reads, evaluates and prints one form; false at the end of input. */
  private boolean step() {
    top.phase = Phase.WAITING;
    vm.builtin = Vm.NO_BUILTIN;
    vm.place = null;
    if (!mendVariables()) {
      return false;
    }
    vm.moves.betweenForms(movable && !breakLoop);
    Console typist = person();
    if (typist != null) {
      PromptNotes.of(vm).show(typist);
    }
    int line = Reader.nextFormLine(vm, cell(Known.STANDARD_INPUT));
    Input input = streams.input(Word.ABSENT);
    if (line == Reader.END) {
      input.acknowledgeEnd();
      boolean diverted = cell(Known.STANDARD_INPUT) != cell(Known.TERMINAL_INPUT);
      vm.setValue(Known.STANDARD_INPUT, cell(Known.TERMINAL_INPUT));
      return diverted;
    }
    vm.place = person() == null ? new SourcePlace(input.name(), line) : null;
    top.phase = Phase.READING;
    int form = Reader.read(vm, Word.ABSENT);
    top.phase = Phase.EVALUATING;
    vm.setValue(Known.LAST_VALUE, vm.eval(vm.moves.beginForm(form, movable && !breakLoop)));
    top.phase = Phase.PRINTING;
    mendOutput();
    Console person = person();
    if (person != null && streams.isTerminal(cell(Known.STANDARD_OUTPUT))) {
      person.show(cell(Known.LAST_VALUE));
    } else {
      Printer.print(vm, cell(Known.LAST_VALUE), Word.ABSENT);
    }
    return true;
  }

  /** After a read has failed, sees to it that the next does not start at the same fault. */
  private void skipUnreadable(long before) {
    TerminalInput terminal = streams.terminal();
    if (top.phase == Phase.READING && person() != null) {
      terminal.discardPending();
    } else if (top.attendant == null
        && (top.phase == Phase.WAITING || top.phase == Phase.READING)
        && position(terminal) == before) {
      terminal.skipLine();
      if (terminal.peek() == Input.END) {
        throw top.endOfInput();
      }
    }
  }

  /** Undoes what would keep the loop from ever reading again; false if there is no input left. */
  private boolean mendVariables() {
    if (!Syntax.isTable(vm.heap, cell(Known.READTABLE))) {
      vm.setValue(Known.READTABLE, cell(Known.DEFAULT_READTABLE));
    }
    if (!Syntax.isTable(vm.heap, cell(Known.MACROTABLE))) {
      vm.setValue(Known.MACROTABLE, cell(Known.DEFAULT_MACROTABLE));
    }
    reopen(Known.TERMINAL_INPUT, Mode.INOPEN);
    if (!streams.canRead(cell(Known.STANDARD_INPUT))) {
      vm.setValue(Known.STANDARD_INPUT, cell(Known.TERMINAL_INPUT));
    }
    return streams.canRead(cell(Known.STANDARD_INPUT));
  }

  private void mendOutput() {
    reopen(Known.TERMINAL_OUTPUT, Mode.OUTOPEN);
    if (!streams.canWrite(cell(Known.STANDARD_OUTPUT))) {
      vm.setValue(Known.STANDARD_OUTPUT, cell(Known.TERMINAL_OUTPUT));
    }
  }

  private void reopen(Known variable, Mode mode) {
    int stream = cell(variable);
    if (streams.isTerminal(stream) && !streams.isOpen(stream)) {
      streams.open(stream, mode);
    }
  }

  /** Whoever is typing this loop's forms. */
  private @Nullable Console person() {
    return streams.isTerminal(cell(Known.TERMINAL_INPUT)) ? top.attendant : null;
  }

  /** A variable's value, or {@code nil} if it has none. */
  private int cell(Known variable) {
    return Failures.valueOrNil(vm, variable);
  }
}
