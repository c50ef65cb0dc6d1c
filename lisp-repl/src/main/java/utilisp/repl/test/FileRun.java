package utilisp.repl.test;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.test.MissedFiles;
import utilisp.core.test.Supervisor;
import utilisp.core.test.TestFailure;
import utilisp.core.test.TestResult;
import utilisp.core.test.Tester;
import utilisp.core.test.coverage.Coverage;
import utilisp.core.test.coverage.LineCounts;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.repl.UsageException;

/**
 * One Lisp's run through one test file, on a thread of its own, watched by the thread that started
 * it.
 *
 * <p>A test that runs out of time is interrupted. One that does not answer that, or that leaves the
 * heap full, has spoilt its Lisp: the run is given up, and another takes over after that test. It
 * repeats the top-level forms up to there, unheard.
 */
final class FileRun {
  /** What {@link #run} returns if no test is left. */
  static final int FINISHED = -1;

  private static final Duration POLL = Duration.ofMillis(20);

  /** The time that each cleanup form of an interrupted test gets. */
  private static final Duration CLEANUP = Duration.ofMillis(500);

  private static final int MAX_INTERRUPTS = 6;

  /** A test that ran out of memory has left the heap full if it keeps one part in so many. */
  private static final int FULL_PARTS = 4;

  /** Hears what happens, on the Lisp's thread or on the watching one. */
  interface Listener {
    /** Whether nobody wants the rest of the run. */
    boolean isCancelled();

    /** A test that is only to be listed. */
    void listed(String name, @Nullable SourcePlace place);

    void began(String name);

    /** The innermost test has ended, or something has failed outside any. */
    void ended(TestResult result);

    /** Something other than a test has ended the run: an unreadable file, or a broken heap. */
    void crashed(Throwable fault);

    /** At the end: what the options ask about the files that the Lisp has loaded. */
    void loaded(LineCounts counts, Map<Path, FileStamp> stamps);
  }

  private final String file;
  private final TestOptions options;
  private final Listener listener;
  private final int testsToSkip;

  /** Leaves out the tests inside others, which a run that skips those would not meet. */
  private int testsMet;

  /** The names of the tests in progress, the outermost first. */
  private final Deque<String> running = new ArrayDeque<>();

  private int resumeAt = FINISHED;
  private String name = Tester.OUTSIDE;
  private @Nullable SourcePlace place;
  private long progressNanos;
  private int interrupts;
  private volatile boolean heard;
  private boolean givenUp;

  FileRun(String file, TestOptions options, int testsToSkip, Listener listener) {
    this.file = file;
    this.options = options;
    this.testsToSkip = testsToSkip;
    this.listener = listener;
    this.heard = testsToSkip == 0;
  }

  /** Whether what the program does now is new, and of a run that still counts. */
  boolean isHeard() {
    return heard;
  }

  /** Returns the number of tests that another run must skip, or {@link #FINISHED}. */
  int run(Vm vm) {
    progress(Tester.OUTSIDE, null);
    Thread thread =
        new Thread(null, new Program(vm), "test", Vm.threadStackBytes(vm.roots.capacity));
    thread.setDaemon(true);
    thread.start();
    while (thread.isAlive() && watch(vm)) {
      Uninterruptibles.joinUninterruptibly(thread, POLL);
    }
    synchronized (this) {
      return resumeAt;
    }
  }

  /** The part that runs on the Lisp's thread. */
  private final class Program implements Runnable, Supervisor {
    private final Vm vm;
    private final Tester tester;
    private long usedBytesAtBegin;

    /** Whether the outermost test in progress has done so, or one inside it. */
    private boolean ranOutOfMemory;

    Program(Vm vm) {
      this.vm = vm;
      this.tester = Tester.of(vm);
    }

    @Override
    public void run() {
      tester.supervise(this, options.seed);
      Coverage coverage = options.measuresCoverage ? Coverage.start(vm) : null;
      Set<Path> missed = MissedFiles.gather(vm);
      try {
        load();
        listener.loaded(
            coverage == null ? new LineCounts() : coverage.counts(),
            options.watches ? FileStamp.ofSources(vm, missed) : Map.of());
      } catch (IOException e) {
        String cause = "cannot read " + file + ": " + FileNames.reason(e);
        crashed(new UsageException(cause), cause);
      } catch (RuntimeException | Error e) {
        crashed(e, "the Lisp itself failed; see standard error");
      }
    }

    private void load() throws IOException {
      try {
        Source source = Source.file(vm, file);
        attempt(() -> Loader.forEachForm(vm, source, this::evaluate));
        Streams.of(vm).closeAll().forEach(FileRun.this::fail);
      } catch (CancellationException _) {
        Streams.of(vm).closeAll();
      }
    }

    private void evaluate(int form) {
      progress(Tester.OUTSIDE, vm.place);
      attempt(() -> vm.eval(form));
    }

    private void attempt(Runnable work) {
      TestResult result = tester.attempt(work);
      if (result.failed()) {
        Streams.of(vm).flushAll();
        report(result);
      }
    }

    @Override
    public boolean begin(String test, @Nullable SourcePlace where) {
      Streams.of(vm).flushAll();
      synchronized (FileRun.this) {
        if (running.isEmpty()) {
          heard = ++testsMet >= testsToSkip && !givenUp;
          if (testsMet <= testsToSkip || !options.selects(test)) {
            return false;
          }
          usedBytesAtBegin = vm.heap.usedBytes();
        }
        if (options.lists) {
          listener.listed(test, where);
          return false;
        }
        progress(test, where);
        running.addLast(test);
        listener.began(test);
        return true;
      }
    }

    @Override
    public void end(TestResult result) {
      Streams.of(vm).flushAll();
      ranOutOfMemory |= result.failures().stream().anyMatch(FileRun::isOutOfMemory);
      synchronized (FileRun.this) {
        report(result);
        running.pollLast();
        progress(running.isEmpty() ? Tester.OUTSIDE : running.getLast(), result.place());
      }
      if (running.isEmpty() && ranOutOfMemory) {
        ranOutOfMemory = false;
        vm.heap.collect();
        if (vm.heap.usedBytes() - usedBytesAtBegin > vm.heap.sizeBytes() / FULL_PARTS) {
          giveUp(true);
          throw new CancellationException();
        }
      }
    }
  }

  private static boolean isOutOfMemory(TestFailure failure) {
    return failure.isError() && failure.summary().startsWith("out of memory");
  }

  private synchronized void progress(String test, @Nullable SourcePlace where) {
    if (givenUp || listener.isCancelled()) {
      throw new CancellationException();
    }
    name = test;
    place = where;
    progressNanos = System.nanoTime();
    interrupts = 0;
  }

  /** Interrupts what has run out of time; returns whether the run is still worth waiting for. */
  private synchronized boolean watch(Vm vm) {
    if (listener.isCancelled()) {
      vm.safePoints.interrupt(() -> interrupt(vm));
    }
    Duration allowed = options.timeout.plus(CLEANUP.multipliedBy(interrupts));
    if (options.timeout.isZero() || System.nanoTime() - progressNanos < allowed.toNanos()) {
      return true;
    }
    vm.safePoints.interrupt(() -> interrupt(vm));
    if (++interrupts <= MAX_INTERRUPTS) {
      return true;
    }
    fail(timedOut());
    giveUp(!running.isEmpty());
    return false;
  }

  /** On the Lisp's thread, which may have got on to the next test meanwhile. */
  private synchronized void interrupt(Vm vm) {
    if (givenUp || listener.isCancelled()) {
      throw new CancellationException();
    } else if (interrupts > 0) {
      throw Tester.of(vm).stop(timedOut());
    }
  }

  private String timedOut() {
    String seconds =
        BigDecimal.valueOf(options.timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
    return "timed out after " + seconds + " s (--timeout sets the limit)";
  }

  private synchronized void giveUp(boolean resume) {
    resumeAt = resume ? testsMet : FINISHED;
    givenUp = true;
    heard = false;
  }

  private synchronized void crashed(Throwable fault, String cause) {
    fail(cause);
    listener.crashed(fault);
  }

  private synchronized void fail(String cause) {
    SourcePlace at = place == null ? new SourcePlace(file, 1) : place;
    String outermost = running.isEmpty() ? name : running.getFirst();
    report(TestResult.error(name, outermost, at, System.nanoTime() - progressNanos, cause));
  }

  private synchronized void report(TestResult result) {
    if (heard && !listener.isCancelled()) {
      listener.ended(result);
    }
  }
}
