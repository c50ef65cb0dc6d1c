package utilisp.repl.test;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.test.Supervisor;
import utilisp.core.test.TestResult;
import utilisp.core.test.TestResult.Failure;
import utilisp.core.test.Tester;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.repl.UsageException;

/**
 * One Lisp's run through one test file, on a thread of its own, watched by the thread that started
 * it.
 *
 * <p>A test that runs out of time is interrupted. One that does not answer that, or that leaves the
 * heap full, has spoilt its Lisp: the run is given up, and another takes over after that test. It
 * repeats the top-level forms up to there, unheard.
 */
final class FileRun implements Supervisor {
  /** What {@link #run} returns if no test is left. */
  static final int FINISHED = -1;

  private static final Duration POLL = Duration.ofMillis(20);

  /** The time that each cleanup form of an interrupted test gets. */
  private static final Duration CLEANUP = Duration.ofMillis(500);

  private static final int MAX_INTERRUPTS = 6;

  /** A test that ran out of memory has left the heap full if it keeps one part in so many. */
  private static final int FULL_PARTS = 4;

  /**
   * Which tests to run, and for how long.
   *
   * @param timeout zero for no limit
   */
  record Rules(String filter, Duration timeout) {}

  private final String file;
  private final Rules rules;
  private final Consumer<TestResult> results;
  private final int testsToSkip;

  private int testsMet;
  private int resumeAt = FINISHED;
  private String name = Tester.OUTSIDE;
  private @Nullable SourcePlace place;
  private long usedBytesAtBegin;
  private long progressNanos;
  private int interrupts;
  private volatile boolean heard;
  private boolean givenUp;
  private @Nullable Throwable crash;
  private @Nullable Heap heap;
  private Runnable flush = () -> {};

  FileRun(String file, Rules rules, int testsToSkip, Consumer<TestResult> results) {
    this.file = file;
    this.rules = rules;
    this.testsToSkip = testsToSkip;
    this.results = results;
    this.heard = testsToSkip == 0;
  }

  /** Whether what the program does now is new, and of a run that still counts. */
  boolean isHeard() {
    return heard;
  }

  /** Returns the number of tests that another run must skip, or {@link #FINISHED}. */
  int run(Vm vm) {
    heap = vm.heap;
    flush = Streams.of(vm)::flushAll;
    progress(Tester.OUTSIDE, null);
    Thread thread =
        new Thread(null, () -> load(vm), "test", Vm.threadStackBytes(vm.roots.capacity));
    thread.setDaemon(true);
    thread.start();
    while (thread.isAlive() && watch(vm)) {
      Uninterruptibles.joinUninterruptibly(thread, POLL);
    }
    synchronized (this) {
      return resumeAt;
    }
  }

  /** What ended the run, if it was no test: an unreadable file, say, or a broken heap. */
  synchronized @Nullable Throwable crash() {
    return crash;
  }

  private void load(Vm vm) {
    Tester tester = Tester.of(vm);
    tester.setSupervisor(this);
    try {
      Source source = Source.file(vm, file);
      attempt(tester, () -> Loader.forEachForm(vm, source, form -> evaluate(vm, tester, form)));
      Streams.of(vm).closeAll().forEach(this::fail);
    } catch (IOException e) {
      String cause = "cannot read " + file + ": " + FileNames.reason(e);
      crashed(new UsageException(cause), cause);
    } catch (CancellationException e) {
      Streams.of(vm).closeAll();
    } catch (RuntimeException | Error e) {
      crashed(e, "the Lisp itself failed; see standard error");
    }
  }

  private void evaluate(Vm vm, Tester tester, int form) {
    progress(Tester.OUTSIDE, vm.place);
    attempt(tester, () -> vm.eval(form));
  }

  private void attempt(Tester tester, Runnable work) {
    TestResult result = tester.attempt(work);
    if (!result.passed()) {
      flush.run();
      report(result);
    }
  }

  @Override
  public boolean begin(String test, @Nullable SourcePlace where) {
    flush.run();
    synchronized (this) {
      heard = ++testsMet >= testsToSkip && !givenUp;
      if (testsMet <= testsToSkip || !test.contains(rules.filter())) {
        return false;
      }
      usedBytesAtBegin = heap == null ? 0 : heap.usedBytes();
      progress(test, where);
      return true;
    }
  }

  @Override
  public void end(TestResult result) {
    flush.run();
    report(result);
    progress(Tester.OUTSIDE, result.place());
    if (heap != null && result.failures().stream().anyMatch(FileRun::isOutOfMemory)) {
      heap.collect();
      if (heap.usedBytes() - usedBytesAtBegin > heap.sizeBytes() / FULL_PARTS) {
        giveUp(true);
        throw new CancellationException();
      }
    }
  }

  private static boolean isOutOfMemory(Failure failure) {
    return failure.isError() && failure.summary().startsWith("out of memory");
  }

  private synchronized void progress(String test, @Nullable SourcePlace where) {
    if (givenUp) {
      throw new CancellationException();
    }
    name = test;
    place = where;
    progressNanos = System.nanoTime();
    interrupts = 0;
  }

  /** Interrupts what has run out of time; returns whether the run is still worth waiting for. */
  private synchronized boolean watch(Vm vm) {
    Duration allowed = rules.timeout().plus(CLEANUP.multipliedBy(interrupts));
    if (rules.timeout().isZero() || System.nanoTime() - progressNanos < allowed.toNanos()) {
      return true;
    }
    vm.safePoints.interrupt(() -> interrupt(vm));
    if (++interrupts <= MAX_INTERRUPTS) {
      return true;
    }
    fail(timedOut());
    giveUp(!name.equals(Tester.OUTSIDE));
    return false;
  }

  /** On the Lisp's thread, which may have got on to the next test meanwhile. */
  private synchronized void interrupt(Vm vm) {
    if (givenUp) {
      throw new CancellationException();
    } else if (interrupts > 0) {
      throw Tester.of(vm).stop(timedOut());
    }
  }

  private String timedOut() {
    String seconds =
        BigDecimal.valueOf(rules.timeout().toMillis(), 3).stripTrailingZeros().toPlainString();
    return "timed out after " + seconds + " s (--timeout sets the limit)";
  }

  private synchronized void giveUp(boolean resume) {
    resumeAt = resume ? testsMet : FINISHED;
    givenUp = true;
    heard = false;
  }

  private synchronized void crashed(Throwable fault, String cause) {
    crash = fault;
    fail(cause);
  }

  private synchronized void fail(String cause) {
    SourcePlace at = place == null ? new SourcePlace(file, 1) : place;
    List<Failure> failures = List.of(new Failure(at, true, cause, List.of()));
    report(new TestResult(name, at, System.nanoTime() - progressNanos, failures));
  }

  private synchronized void report(TestResult result) {
    if (heard) {
      results.accept(result);
    }
  }
}
