package utilisp.repl.test;

import com.google.common.primitives.Doubles;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import utilisp.core.lab.Units;
import utilisp.core.test.TestResult;
import utilisp.core.test.Tester;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;
import utilisp.repl.VmFactory;
import utilisp.repl.lab.OutputFile;
import utilisp.repl.lab.RepeatCommand;
import utilisp.repl.lab.Watchers;

/** {@code utilisp test}. */
public final class TestCommand {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(30);

  /** Stress and verification multiply the usual timeout by this. */
  private static final int SLOW_MODE_FACTOR = 20;

  private static final int MAX_TIMEOUT_SECONDS = 1_000_000;

  private final Invocation invocation;
  private final Host host;
  private final Watchers watchers;
  private final Transcript transcript;
  private final FileRun.Rules rules;
  private final List<CollectorPlan> collectors;
  private final List<Suite> suites = new ArrayList<>();
  private int status = ExitStatus.SUCCESS;

  public TestCommand(Invocation invocation, Host host, Watchers watchers) {
    this.invocation = invocation;
    this.host = host;
    this.watchers = watchers;
    transcript = new Transcript(host.out);
    rules =
        new FileRun.Rules(Objects.requireNonNullElse(invocation.value(Flag.FILTER), ""), timeout());
    boolean all = "all".equals(invocation.value(Flag.GC));
    collectors = VmFactory.fitting(invocation, all);
  }

  /** Returns the exit status. */
  public int run() {
    List<String> files = TestFiles.under(invocation.operands(), host.directory);
    OutputFile xml = OutputFile.of(invocation, Flag.JUNIT_XML, host);
    for (String file : files) {
      for (CollectorPlan collector : collectors) {
        if (!transcript.isBroken()) {
          runFile(file, collector);
        }
      }
    }
    long passed = suites.stream().mapToLong(Suite::passed).sum();
    long failed = suites.stream().mapToLong(Suite::failed).sum();
    if (passed + failed == 0) {
      String filter = rules.filter().isEmpty() ? "" : " with '" + rules.filter() + "' in its name";
      Complaints.say(host, "no test found" + filter + " in " + Units.count(files.size(), "file"));
    }
    transcript.say(tally(passed, failed));
    if (xml != null) {
      xml.write(JunitXml.of(suites, collectors.size() > 1));
    }
    boolean success = passed > 0 && failed == 0 && !transcript.isBroken();
    return Math.max(status, success ? ExitStatus.SUCCESS : ExitStatus.FAILURE);
  }

  private void runFile(String file, CollectorPlan collector) {
    Suite suite = new Suite(file, collector, new ArrayList<>());
    int skip = 0;
    while (skip != FileRun.FINISHED) {
      FileRun run = new FileRun(file, rules, skip, result -> record(suite, result));
      Host own =
          host.child(InputStream.nullInputStream(), transcript.streamFor(run::isHeard), host.err);
      Vm vm = VmFactory.newVm(invocation, own, collector, invocation.heapOptions());
      watchers.attach(vm, file);
      skip = run.run(vm);
      Throwable crash = run.crash();
      if (crash != null) {
        status = Math.max(status, Complaints.report(host, crash));
      }
    }
    if (!suite.results().isEmpty()) {
      suites.add(suite);
      String where = collectors.size() > 1 ? " on " + collector : "";
      String verdict = suite.failed() == 0 ? "ok    " : "FAIL  ";
      String count = Units.count(suite.results().size(), "test");
      transcript.say(
          verdict
              + file
              + where
              + " ("
              + (suite.failed() == 0 ? "" : suite.failed() + " of ")
              + count
              + ")\n");
    }
  }

  private void record(Suite suite, TestResult result) {
    suite.results().add(result);
    if (!result.passed()) {
      RepeatCommand command = new RepeatCommand("test", invocation, suite.collector());
      if (!result.name().equals(Tester.OUTSIDE)) {
        command.add(Flag.FILTER, result.name());
      }
      transcript.say(result.report() + "    repeat: " + command.on(List.of(suite.file())) + "\n");
    }
  }

  private static String tally(long passed, long failed) {
    return passed + " passed, " + failed + " failed\n";
  }

  private Duration timeout() {
    String text = invocation.value(Flag.TIMEOUT);
    if (text == null) {
      boolean slow = invocation.has(Flag.GC_STRESS) || invocation.has(Flag.GC_VERIFY);
      return USUAL_TIMEOUT.multipliedBy(slow ? SLOW_MODE_FACTOR : 1);
    }
    Double seconds = Doubles.tryParse(text);
    if (seconds == null || !(seconds >= 0 && seconds <= MAX_TIMEOUT_SECONDS)) {
      throw new UsageException(
          Flag.TIMEOUT + " takes a number of seconds, or 0 for no limit, not '" + text + "'");
    }
    return Duration.ofMillis((long) Math.ceil(seconds * Duration.ofSeconds(1).toMillis()));
  }
}
