package utilisp.repl.test;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import utilisp.core.test.TestResult;
import utilisp.core.test.coverage.LineCounts;
import utilisp.core.vm.Host;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;
import utilisp.repl.VmFactory;
import utilisp.repl.lab.Watchers;
import utilisp.repl.test.Suite.Printed;

/** Fills one {@link Suite}, with as many Lisps as that takes. */
final class SuiteJob implements FileRun.Listener {
  final Suite suite;
  final LineCounts coverage = new LineCounts();

  /** The files whose change should make this job run again, as it found them. */
  final Map<Path, FileStamp> sources = new HashMap<>();

  private final TestOptions options;
  private final Host host;
  private final Watchers watchers;
  private final ResultReporter reporter;
  private final Backlog backlog;
  private final Captures outsideTests = new Captures();

  /** The tests in progress, the innermost first. */
  private final Deque<Running> running = new ArrayDeque<>();

  private volatile boolean cancelled;
  private volatile int status = ExitStatus.SUCCESS;

  private static final class Captures {
    final CapturedOutput out = new CapturedOutput();
    final CapturedOutput err = new CapturedOutput();

    Printed printed() {
      return new Printed(out.text(), err.text());
    }
  }

  private record Running(String name, Captures captures) {}

  SuiteJob(
      Suite suite, TestOptions options, Host host, Watchers watchers, ResultReporter reporter) {
    this.suite = suite;
    this.options = options;
    this.host = host;
    this.watchers = watchers;
    this.reporter = reporter;
    this.backlog = new Backlog(() -> reporter.outputDropped(suite));
  }

  void run() {
    suite.start();
    int testsDone = 0;
    while (testsDone != FileRun.FINISHED && !cancelled) {
      FileRun run = new FileRun(suite.file, options, testsDone, this);
      OutputStream out = new ProgramStream(run::isHeard, false);
      OutputStream err = new ProgramStream(run::isHeard, true);
      Host own = host.child(InputStream.nullInputStream(), out, err);
      Vm vm =
          VmFactory.newVm(
              options.invocation, own, suite.collector, options.invocation.heapOptions());
      watchers.attach(vm, suite.file);
      testsDone = run.run(vm);
      synchronized (this) {
        running.clear();
      }
    }
    synchronized (this) {
      suite.finish(outsideTests.printed());
    }
  }

  /** Lets the job be heard, from its start. */
  void takeTurn() {
    backlog.release();
  }

  void cancel() {
    cancelled = true;
  }

  /** The name of the test that is running, or nothing. */
  synchronized String activity() {
    return running.isEmpty() ? "" : running.element().name();
  }

  /** The exit status for what has gone wrong apart from tests; known once it has had its turn. */
  int status() {
    return status;
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }

  @Override
  public void listed(String name, @Nullable SourcePlace place) {
    TestResult entry = TestResult.unrun(name, place);
    suite.add(entry, Printed.NOTHING);
    backlog.post(() -> reporter.listed(entry));
  }

  @Override
  public synchronized void began(String name) {
    running.push(new Running(name, new Captures()));
  }

  @Override
  public void ended(TestResult result) {
    synchronized (this) {
      suite.add(result, running.isEmpty() ? Printed.NOTHING : running.pop().captures().printed());
    }
    cancelled |= options.failsFast && result.failed();
    backlog.post(() -> reporter.testEnded(suite, result));
  }

  @Override
  public void crashed(Throwable fault) {
    backlog.post(() -> {
      reporter.makeWayForErrors();
      status = Math.max(status, Complaints.report(host, fault));
    });
  }

  @Override
  public synchronized void loaded(LineCounts counts, Map<Path, FileStamp> stamps) {
    coverage.addAll(counts);
    sources.putAll(stamps);
  }

  /** A stream of the test program. It drops what is written while the program is not heard. */
  private final class ProgramStream extends OutputStream {
    private final BooleanSupplier heard;
    private final boolean isError;

    ProgramStream(BooleanSupplier heard, boolean isError) {
      this.heard = heard;
      this.isError = isError;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] buffer, int offset, int length) {
      if (length == 0 || options.lists || !heard.getAsBoolean()) {
        return;
      }
      byte[] bytes = Arrays.copyOfRange(buffer, offset, offset + length);
      synchronized (SuiteJob.this) {
        Captures captures = running.isEmpty() ? outsideTests : running.element().captures();
        (isError ? captures.err : captures.out).write(bytes);
      }
      backlog.postOutput(length, () -> reporter.programWrote(bytes, isError));
    }
  }
}
