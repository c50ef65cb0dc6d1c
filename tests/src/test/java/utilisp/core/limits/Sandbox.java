package utilisp.core.limits;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;
import utilisp.core.TestLisp;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.report.Problem;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;
import utilisp.gc.verify.HeapVerifier;

/**
 * A small Lisp, with the standard handlers, in which any call is harmless. It runs on its caller's
 * thread.
 */
final class Sandbox implements AutoCloseable {
  /** How a call ended. After any but the first, its Lisp is of no more use. */
  enum End {
    RETURNED_OR_FAILED,
    NOT_SET_UP,
    OUT_OF_ROOM,
    QUIT,
    OUT_OF_STEPS
  }

  /** What a call did, without addresses. */
  record Effect(End end, String error, String values, String output, long bytes) {
    boolean isComplete() {
      return end == End.RETURNED_OR_FAILED;
    }

    boolean isSuccess() {
      return isComplete() && error.isEmpty();
    }
  }

  private static final HeapOptions SMALL =
      HeapOptions.DEFAULT.withSizes(192 << 10, 1 << 20).withStackWords(1 << 11);
  private static final Limits SHOWN = new Limits(8, 40, 2000);

  /** Calls, turns of a loop, and a built-in's checks for Ctrl-C. */
  private static final int MOST_STEPS = 20_000;

  private final TestLisp lisp;
  private final Vm vm;
  private final Engine engine;
  private @Nullable Problem problem;
  private End end = End.RETURNED_OR_FAILED;
  private int steps;

  Sandbox(CollectorKind kind, Engine engine, boolean verified) {
    this.lisp = engine.install(new TestLisp(kind, SMALL, verified ? 1 : 0));
    this.vm = lisp.vm();
    this.engine = engine;
    vm.heap.setStress(0);
    vm.host.allowsCommands = false;
    try {
      // One level down, since a file is replaced by way of its folder, and "" names this one.
      vm.host.directory = Files.createDirectory(lisp.directory().resolve("work"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    vm.host.environment.put("HOME", vm.host.directory.toString());
    TopLevel.of(vm).setSink(reported -> problem = reported);
    run(Samples.PRELUDE, 0);
  }

  /** Performs a call without stress, for a limited number of steps. */
  Effect performCounted(Call call) {
    steps = 0;
    vm.safePoints.watch(() -> {}); // Compiled code gets past a safe point only if it is watched.
    vm.safePoints.interrupt(this::countStep);
    try {
      return perform(call, 0);
    } finally {
      vm.safePoints.interrupt(null);
      vm.safePoints.watch(null);
    }
  }

  /** An interrupt is looked for at every step, so one that renews itself counts them. */
  private void countStep() {
    if (++steps > MOST_STEPS) {
      end = End.OUT_OF_STEPS;
      throw vm.exits.abandon();
    }
    vm.safePoints.interrupt(this::countStep);
  }

  /** Only the call and its compilation are stressed, with this period. */
  Effect perform(Call call, int stress) {
    problem = null;
    run(call.setup(), 0);
    if (problem != null) {
      return new Effect(End.NOT_SET_UP, "cannot be set up: " + problem, "", "", 0);
    }
    long before = vm.heap.monitor.allocatedBytes(vm.heap);
    run(
        "(progn %s (setq result (catch 'out (apply 'subject arguments))))"
            .formatted(engine.prepare("subject")),
        stress);
    Problem reported = problem;
    String error = reported == null ? "" : reported.message();
    if (error.startsWith("stack overflow") || error.startsWith("out of memory")) {
      end = End.OUT_OF_ROOM;
    }
    long bytes = vm.heap.monitor.allocatedBytes(vm.heap) - before;
    String values = show("result") + show("arguments") + show("x") + show("y");
    return new Effect(end, placeless(error), placeless(values), placeless(lisp.output()), bytes);
  }

  private void run(String text, int stress) {
    lisp.runHere(() -> {
      try {
        Loader.forEachForm(
            vm,
            Source.text("call", text),
            form -> {
              vm.heap.setStress(stress);
              vm.eval(form);
            });
      } catch (Quit quit) {
        end = End.QUIT;
      } finally {
        vm.heap.setStress(0);
      }
    });
  }

  private String show(String variable) {
    int value = vm.heap.value(vm.symbols.intern(variable));
    return Word.isMarker(value) ? "unbound" : Printer.layout(vm, value, 200, SHOWN);
  }

  private String placeless(String text) {
    return text.replace(lisp.directory().toString(), "").replaceAll("([A-Z]#)\\d+", "$1");
  }

  @Override
  public void close() {
    try (lisp) {
      HeapVerifier.verify(vm.heap);
    }
  }
}
