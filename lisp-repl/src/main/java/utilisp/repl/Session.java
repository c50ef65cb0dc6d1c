package utilisp.repl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.FormHandler;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.print.Printer;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.test.Tester;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.repl.terminal.TerminalConsole;
import utilisp.repl.terminal.Tty;

/** One Lisp's life: a script, forms from the command line, or the top-level loop. */
public final class Session {
  private static final String RC_FILE = ".utilisprc";

  /** How a source is run. */
  private enum Manner {
    SCRIPT,
    LOAD,
    PRINT_VALUES
  }

  private final Vm vm;
  private final TopLevel top;

  public Session(Vm vm) {
    this.vm = vm;
    this.top = TopLevel.of(vm);
  }

  /** Runs a script, ends the Lisp's input and output, and returns the exit status. */
  public int runScript(String file, List<String> arguments) {
    return finish(new Job(Manner.SCRIPT, List.of(source(file)), arguments));
  }

  int run(Invocation invocation, @Nullable Tty tty) {
    TerminalConsole console = tty == null ? null : new TerminalConsole(vm, tty);
    List<String> operands = invocation.operands();
    List<Source> forms = texts(invocation, Flag.EVAL);
    String script = invocation.value(Flag.SCRIPT);
    if ((forms.isEmpty() ? 0 : 1)
            + invocation.values(Flag.EXECUTE).size()
            + (script == null ? 0 : 1)
        > 1) {
      throw new UsageException("-e, -E and -F do not go together");
    }
    if (console != null) {
      console.install();
    }
    if (!forms.isEmpty()) {
      return finish(new Job(Manner.PRINT_VALUES, forms, operands));
    }
    if (invocation.has(Flag.EXECUTE)) {
      return finish(new Job(Manner.LOAD, texts(invocation, Flag.EXECUTE), operands));
    }
    if (script != null) {
      return runScript(script, operands);
    }
    if (!operands.isEmpty() && !operands.get(0).equals("-")) {
      return runScript(operands.get(0), operands.subList(1, operands.size()));
    }
    List<Source> startUp = List.of();
    if (console != null && console.open()) {
      console.greet();
      startUp = invocation.has(Flag.NO_RC) ? List.of() : rcFile();
    }
    Job job =
        new Job(
            Manner.LOAD, startUp, operands.subList(Math.min(1, operands.size()), operands.size()));
    job.thenLoop = true;
    return finish(job);
  }

  private int finish(Job job) {
    int status;
    boolean lostOutput = false;
    try {
      Landing.Reason end = top.run(job);
      if (job.thenLoop || end == Landing.Reason.TOPLEVEL) {
        top.loop();
      }
      status = end == null && !Tester.hasFailed(vm) ? ExitStatus.SUCCESS : ExitStatus.FAILURE;
    } catch (Quit quit) {
      boolean hidesFailure = !quit.hasOwnStatus() && !top.isAttended() && Tester.hasFailed(vm);
      status = hidesFailure ? ExitStatus.FAILURE : quit.status();
    } finally {
      for (String loss : Streams.of(vm).closeAll()) {
        Complaints.say(vm.host, loss);
        lostOutput = true;
      }
    }
    return lostOutput && status == ExitStatus.SUCCESS ? ExitStatus.FAILURE : status;
  }

  private static List<Source> texts(Invocation invocation, Flag flag) {
    List<Source> sources = new ArrayList<>();
    for (String text : invocation.values(flag)) {
      sources.add(Source.text(flag.word, text));
    }
    return sources;
  }

  private Source source(String file) {
    try {
      return Source.file(vm, file);
    } catch (IOException e) {
      throw new UsageException("cannot read " + file + ": " + FileNames.reason(e));
    }
  }

  private List<Source> rcFile() {
    Path file = TerminalConsole.home(vm.host).resolve(RC_FILE);
    try {
      return Files.exists(file) ? List.of(source(file.toString())) : List.of();
    } catch (UsageException e) {
      Complaints.report(vm.host, e);
      return List.of();
    }
  }

  /** The part of a session that comes before any top-level loop. */
  private final class Job implements Runnable, FormHandler {
    private final Manner manner;
    private final List<Source> sources;
    private final List<String> arguments;
    private boolean thenLoop;

    Job(Manner manner, List<Source> sources, List<String> arguments) {
      this.manner = manner;
      this.sources = sources;
      this.arguments = arguments;
    }

    @Override
    public void run() {
      vm.setValue(Known.ARGC, Word.fixnum(arguments.size()));
      vm.setValue(Known.ARGV, Word.NIL);
      for (int i = arguments.size() - 1; i >= 0; i--) {
        int argument = Boxes.newString(vm.heap, arguments.get(i));
        vm.setValue(Known.ARGV, vm.heap.cons(argument, vm.value(Known.ARGV)));
      }
      for (Source source : sources) {
        if (manner == Manner.SCRIPT) {
          Loader.runScript(vm, source);
        } else if (manner == Manner.LOAD) {
          Loader.load(vm, source);
        } else {
          Loader.forEachForm(vm, source, this);
        }
      }
    }

    /** Evaluates a form and prints its value whole. */
    @Override
    public void accept(int form) {
      vm.setValue(Known.LAST_VALUE, vm.eval(form));
      try (RootScope scope = vm.openScope()) {
        scope.bind(vm.symbol(Known.PRINTLEVEL), Word.fixnum(0));
        scope.bind(vm.symbol(Known.PRINTLENGTH), Word.fixnum(0));
        Printer.print(vm, vm.value(Known.LAST_VALUE), Word.ABSENT);
      }
    }
  }
}
