package utilisp.repl.test;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import utilisp.core.test.coverage.LineCounts;
import utilisp.core.vm.Host;
import utilisp.repl.Complaints;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.lab.OutputFile;

/**
 * The files of {@code --junit-xml} and {@code --coverage}. From the start of a run to its end they
 * say that it has not finished, so that however it dies, no earlier run's success stands for it.
 */
final class ReportFiles implements AutoCloseable {
  private static final String UNFINISHED = "the run did not finish";

  private final Host host;
  private final @Nullable OutputFile junit;
  private final @Nullable OutputFile lcov;

  /** Adds the results so far to the JUnit file, if a signal ends the process. */
  private final Thread lastResort = new Thread(this::writeResultsSoFar);

  /** Null unless a run is under way. */
  private @Nullable Supplier<JunitXml> resultsSoFar;

  ReportFiles(Invocation invocation, Host host) {
    this.host = host;
    junit = OutputFile.withFolder(invocation, Flag.JUNIT_XML, host);
    lcov = OutputFile.withFolder(invocation, Flag.COVERAGE, host);
    withdrawOldReports();
    if (junit != null && lcov != null && isSameFile(invocation)) {
      throw lcov.refusal("it is the file of " + Flag.JUNIT_XML);
    }
    if (junit != null) {
      Runtime.getRuntime().addShutdownHook(lastResort);
    }
  }

  private boolean isSameFile(Invocation invocation) {
    return Stream.of(Flag.JUNIT_XML, Flag.COVERAGE)
            .map(flag -> host.directory.resolve(String.valueOf(invocation.value(flag))).normalize())
            .distinct()
            .count()
        == 1;
  }

  private void withdrawOldReports() {
    if (junit != null && !junit.isStream()) {
      junit.write(unfinished(new JunitXml()));
    }
    if (lcov != null && !lcov.isStream()) {
      lcov.write("");
    }
  }

  private static String unfinished(JunitXml results) {
    results.addError(UNFINISHED);
    return results.text();
  }

  /** A run starts, whose results so far any thread can get in this way. */
  synchronized void begin(Supplier<JunitXml> results) {
    resultsSoFar = results;
    withdrawOldReports();
  }

  synchronized void finish(Supplier<JunitXml> results, LineCounts coverage) {
    resultsSoFar = null;
    if (junit != null) {
      junit.write(results.get().text());
    }
    if (lcov != null) {
      lcov.write(CoverageReport.lcov(coverage));
    }
  }

  private synchronized void writeResultsSoFar() {
    try {
      if (junit != null && resultsSoFar != null) {
        junit.write(unfinished(resultsSoFar.get()));
      }
    } catch (UsageException e) {
      Complaints.report(host, e);
    }
    resultsSoFar = null;
  }

  @Override
  public void close() {
    writeResultsSoFar();
    try {
      Runtime.getRuntime().removeShutdownHook(lastResort);
    } catch (IllegalStateException _) {
      // The process is ending already, and the hook will find nothing left to write.
    }
  }
}
