package utilisp.core;

import com.google.common.base.Throwables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Host;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Reporter;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.TestScope;
import utilisp.gc.verify.HeapVerifier;

/** A Lisp in this process, with its output captured and an empty working directory of its own. */
public final class TestLisp implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(TestScope.LONG ? 30 : 5);
  private static final Limits WHOLE = new Limits(0, 0, 1 << 24);

  /** The heap starts small, because a collection under stress poisons all its free space. */
  private static final HeapOptions STRESSED_SIZES =
      HeapOptions.DEFAULT.withSizes(256 << 10, HeapOptions.MAX_HEAP_BYTES);

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final Path directory;
  private final Vm vm;
  private boolean trapping;
  private String outcome = "";

  /** With a positive {@code stress}, it collects at every such allocation and verifies the heap. */
  public TestLisp(CollectorKind kind, HeapOptions options, int stress) {
    try {
      directory = Files.createTempDirectory("utilisp").toRealPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Host host = new Host(InputStream.nullInputStream(), out, out);
    host.directory = directory;
    vm = Boot.newVm(kind.newHeap(options), host);
    if (stress > 0) {
      vm.heap.monitor.addListener(new HeapVerifier());
      vm.heap.setStress(stress);
    }
  }

  public static TestLisp plain() {
    return plain(CollectorKind.MORRIS);
  }

  public static TestLisp plain(CollectorKind kind) {
    return new TestLisp(kind, HeapOptions.DEFAULT, 0);
  }

  public static TestLisp stressed() {
    return stressed(CollectorKind.MORRIS);
  }

  public static TestLisp stressed(CollectorKind kind) {
    return stressed(kind, 1);
  }

  public static TestLisp stressed(CollectorKind kind, int period) {
    return new TestLisp(kind, STRESSED_SIZES, period);
  }

  /** As under {@code --gc-stress --gc-verify}: the first use of a stale word names its built-in. */
  static TestLisp stressedWithCheckedWords(CollectorKind kind) {
    return new TestLisp(kind, STRESSED_SIZES.withCheckedWords(), 1);
  }

  public Vm vm() {
    return vm;
  }

  public Path directory() {
    return directory;
  }

  /**
   * Evaluates the forms in a text, up to the first that fails. The first call replaces the standard
   * error handlers.
   *
   * @return the last value as {@code prin1} shows it, in full; or {@code error HANDLER ARGUMENT};
   *     or {@code abandoned}, followed by the message if the stack or the heap ran out
   */
  public String eval(String text) {
    outcome = "abandoned";
    run(() -> {
      if (!trapping) {
        trapErrors();
      }
      Loader.forEachForm(
          vm,
          Source.text("test", text),
          form -> {
            outcome = "abandoned";
            outcome = Printer.text(vm, vm.eval(form), true, WHOLE);
          });
    });
    return outcome;
  }

  /** What has been written to standard output and standard error since the last call. */
  public String output() {
    Streams.of(vm).flushAll();
    String text = out.toString(StandardCharsets.UTF_8);
    out.reset();
    return text;
  }

  /** Runs Java code as the Lisp's own: inside a landing, on a thread with stack enough. */
  public void run(Runnable action) {
    run(action, PATIENCE);
  }

  /** The same, and fails if the code has not ended in time. */
  public void run(Runnable action, Duration patience) {
    FutureTask<Boolean> task = new FutureTask<>(() -> runHere(action), true);
    Thread thread = new Thread(null, task, "lisp", Vm.threadStackBytes(vm.roots.capacity));
    thread.setDaemon(true);
    thread.start();
    try {
      task.get(patience.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(e.getCause());
      throw new AssertionError(e);
    } catch (InterruptedException | TimeoutException e) {
      interrupt();
      throw new AssertionError("the Lisp did not finish", e);
    }
  }

  /** Abandons the computation at its next check. From any thread. */
  public void interrupt() {
    vm.safePoints.interrupt(() -> {
      throw vm.exits.abandon();
    });
  }

  /** Like {@link #run}, for a caller whose own thread has stack enough. */
  public void runHere(Runnable action) {
    try (Landing landing = vm.exits.openLanding(false)) {
      try {
        action.run();
      } catch (Unwind unwind) {
        landing.arrive(unwind);
      }
    }
  }

  private void trapErrors() {
    trapping = true;
    int stress = vm.heap.stress();
    vm.heap.setStress(0);
    for (Known handler : handlers()) {
      vm.setValue(handler, vm.codes.newCode(vm.symbol(handler), new Trap(handler), 0));
    }
    vm.heap.setStress(stress);
    vm.errors.setReporter(
        new Reporter() {
          @Override
          public void exhausted(String message) {
            outcome = "abandoned: " + message;
          }
        });
  }

  /** The variables that hold the error handlers. */
  static List<Known> handlers() {
    return Stream.of(Known.values()).filter(name -> name.lispName().startsWith("err:")).toList();
  }

  @Override
  public void close() {
    Streams.of(vm).closeAll();
    try {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A handler that notes the error and abandons the computation. */
  private final class Trap extends JavaFunction {
    private final Known handler;

    Trap(Known handler) {
      super(1, 2);
      this.handler = handler;
    }

    @Override
    public int apply(int base, int count) {
      outcome =
          "error " + handler.lispName() + " " + Printer.text(vm, vm.roots.stack[base], true, WHOLE);
      throw vm.exits.abandon();
    }
  }
}
