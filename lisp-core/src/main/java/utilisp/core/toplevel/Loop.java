package utilisp.core.toplevel;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.PromptNotes;
import utilisp.core.print.Printer;
import utilisp.core.read.Reader;
import utilisp.core.read.Syntax;
import utilisp.core.source.SourceMap;
import utilisp.core.source.SourceText;
import utilisp.core.source.Span;
import utilisp.core.stream.Input;
import utilisp.core.stream.OpenMode;
import utilisp.core.stream.Streams;
import utilisp.core.stream.TerminalInput;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Quit;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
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
  private final @Nullable LoopCommands commands;

  Loop(Vm vm, boolean breakLoop, @Nullable LoopCommands commands) {
    this.vm = vm;
    this.streams = Streams.of(vm);
    this.top = TopLevel.of(vm);
    this.breakLoop = breakLoop;
    this.movable = vm.moves.allowed;
    this.commands = commands;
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
    Span span = SourceMap.of(vm).topLevel();
    int level = top.breakLevel;
    int outerCell = top.loopCell;
    Stop outerStop = top.stop;
    Stop stop = breakLoop ? findStop() : null;
    boolean announced = breakLoop && commands == null;
    try (RootScope scope = vm.openScope()) {
      top.loopCell = vm.roots.top;
      top.stop = stop;
      bindVariables(scope);
      top.attend();
      top.breakLevel = announced ? level + 1 : level;
      Console person = person();
      if (person != null && announced && stop != null) {
        if (phase == Phase.READING) {
          streams.terminal().discardPending();
        }
        BreakNotes.entering(vm, person, stop, top.breakLevel);
      }
      Landing.Reason end = repeat();
      if (person != null && announced) {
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
      top.loopCell = outerCell;
      top.stop = outerStop;
      vm.place = place;
      vm.moves.allowed = movable;
      SourceMap.of(vm).setTopLevel(span);
    }
  }

  /**
   * What this loop is about: the latest stop, if no loop serves that yet, and otherwise the
   * program's own call of {@code break}.
   */
  private Stop findStop() {
    Stop latest = top.stop();
    return commands == null && latest != null && latest.cell() > top.loopCell
        ? latest
        : new Stop(Stop.Cause.PAUSE, vm.roots.top, null);
  }

  private void bindVariables(RootScope scope) {
    scope.bind(vm.symbol(Known.STANDARD_INPUT), cell(Known.TERMINAL_INPUT));
    scope.bind(vm.symbol(Known.STANDARD_OUTPUT), cell(Known.TERMINAL_OUTPUT));
    int prompt =
        commands == null ? top.prompt(breakLoop) : Boxes.newString(vm.heap, commands.prompt());
    scope.bind(vm.symbol(Known.PROMPT), prompt);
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
    if (!mendVariables() || (commands != null && takeCommand(commands))) {
      return false;
    }
    vm.moves.betweenForms(movable && !breakLoop);
    Console typist = person();
    if (typist != null) {
      PromptNotes.of(vm).show(typist);
    }
    boolean typed = streams.isTerminal(cell(Known.STANDARD_INPUT));
    if (typed) {
      streams.terminal().beginForm();
    }
    int line = Reader.nextFormLine(vm, cell(Known.STANDARD_INPUT));
    Input input = streams.input(Word.ABSENT);
    if (line == Reader.END) {
      endForm(typed);
      input.acknowledgeEnd();
      boolean diverted = cell(Known.STANDARD_INPUT) != cell(Known.TERMINAL_INPUT);
      vm.setValue(Known.STANDARD_INPUT, cell(Known.TERMINAL_INPUT));
      return diverted;
    }
    vm.place = person() == null ? new SourcePlace(input.name(), line) : null;
    top.phase = Phase.READING;
    try (RootScope scope = vm.openScope()) {
      scope.hold(CallStack.TOP_LEVEL);
      SourceText text = SourceText.transcript(input.name(), line, input.column());
      int form = Reader.readForm(vm, cell(Known.STANDARD_INPUT), text);
      endForm(typed);
      top.phase = Phase.EVALUATING;
      vm.setValue(Known.LAST_VALUE, vm.eval(vm.moves.beginForm(form, movable && !breakLoop)));
    }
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

  private void endForm(boolean typed) {
    if (typed) {
      streams.terminal().endForm();
    }
  }

  /** Takes the next line if it is a command. A line with a form on it is the reader's. */
  private boolean takeCommand(LoopCommands known) {
    Input input = streams.input(Word.ABSENT);
    if (input.column() > 0) {
      if (!restOfLine(input).isEmpty()) {
        return false;
      }
      input.skipLine();
    }
    boolean obeyed = input.peek() != Input.END && known.obey(restOfLine(input));
    if (obeyed) {
      input.skipLine();
    }
    return obeyed;
  }

  private static String restOfLine(Input input) {
    byte[] line = input.currentLine();
    int start = Math.min(input.column(), line.length);
    return new String(line, start, line.length - start, StandardCharsets.UTF_8).strip();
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
    reopen(Known.TERMINAL_INPUT, OpenMode.INOPEN);
    if (!streams.canRead(cell(Known.STANDARD_INPUT))) {
      vm.setValue(Known.STANDARD_INPUT, cell(Known.TERMINAL_INPUT));
    }
    return streams.canRead(cell(Known.STANDARD_INPUT));
  }

  private void mendOutput() {
    reopen(Known.TERMINAL_OUTPUT, OpenMode.OUTOPEN);
    if (!streams.canWrite(cell(Known.STANDARD_OUTPUT))) {
      vm.setValue(Known.STANDARD_OUTPUT, cell(Known.TERMINAL_OUTPUT));
    }
  }

  private void reopen(Known variable, OpenMode mode) {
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
    return vm.valueOrNil(variable);
  }
}
