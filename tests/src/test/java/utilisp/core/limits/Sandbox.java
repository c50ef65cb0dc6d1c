package utilisp.core.limits;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import utilisp.core.TestLisp;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.toplevel.Problem;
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
  /**
   * What a call did, without addresses.
   *
   * @param costly whether it was interrupted, ran out of room or allocated much
   */
  record Effect(String error, String values, String output, long bytes, boolean costly) {}

  private static final HeapOptions SMALL =
      HeapOptions.DEFAULT.withSizes(192 << 10, 1 << 20).withStackWords(1 << 11);
  private static final Limits SHOWN = new Limits(8, 40, 2000);
  private static final int COSTLY_BYTES = 4 << 10;
  private static final int PATIENCE_MILLIS = 100;
  private static final int STRESSED_PATIENCE_MILLIS = 30_000;

  private final TestLisp lisp;
  private final Vm vm;
  private final Engine engine;
  private final boolean stressed;
  private @Nullable Problem problem;
  private volatile boolean interrupted;

  Sandbox(CollectorKind kind, Engine engine, boolean stressed) {
    this.lisp = engine.install(new TestLisp(kind, SMALL, stressed ? 1 : 0));
    this.vm = lisp.vm();
    this.engine = engine;
    this.stressed = stressed;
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

  /** Only the call and its compilation are stressed. Without stress, it has little time. */
  Effect perform(Call call) {
    problem = null;
    run(call.setup(), 0);
    if (problem != null) {
      return new Effect("cannot be set up: " + problem, "", "", 0, true);
    }
    long before = vm.heap.monitor.allocatedBytes(vm.heap);
    CompletableFuture<Void> done = new CompletableFuture<>();
    CompletableFuture<Void> watchdog =
        done.orTimeout(stressed ? STRESSED_PATIENCE_MILLIS : PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
            .exceptionally(this::interrupt);
    run(
        "(progn %s (setq result (catch 'out (apply 'subject arguments))))"
            .formatted(engine.prepare("subject")),
        stressed ? 1 : 0);
    done.complete(null);
    watchdog.join();
    vm.safePoints.interrupt(null); // It may have come after the last check.
    Problem reported = problem;
    String error = reported == null ? "" : reported.message();
    long bytes = vm.heap.monitor.allocatedBytes(vm.heap) - before;
    boolean costly =
        interrupted
            || error.startsWith("stack overflow")
            || error.startsWith("out of memory")
            || bytes > COSTLY_BYTES;
    String values = show("result") + show("arguments") + show("x") + show("y");
    return new Effect(placeless(error), placeless(values), placeless(lisp.output()), bytes, costly);
  }

  private @Nullable Void interrupt(Throwable timeout) {
    interrupted = true;
    lisp.interrupt();
    return null;
  }

  private void run(String text, int stress) {
    lisp.runHere(
        () -> {
          try {
            Loader.forEachForm(
                vm,
                Source.text("call", text),
                form -> {
                  vm.heap.setStress(stress);
                  vm.eval(form);
                });
          } catch (Quit quit) {
            interrupted = true; // Nothing has been unwound, so this Lisp is of no more use either.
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
