package utilisp.repl.test;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import utilisp.core.lab.Units;
import utilisp.core.test.TestResult;
import utilisp.core.test.coverage.LineCounts;
import utilisp.core.vm.Host;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;
import utilisp.repl.Invocation;
import utilisp.repl.lab.Watchers;

/** {@code utilisp test}. */
public final class TestCommand {
  private final Invocation invocation;
  private final Host host;
  private final Watchers watchers;
  private final Transcript transcript;

  /** The latest jobs of each file. Under {@code --watch} they come from several runs. */
  private final Map<String, List<SuiteJob>> latest = new LinkedHashMap<>();

  public TestCommand(Invocation invocation, Host host, Watchers watchers) {
    this.invocation = invocation;
    this.host = host;
    this.watchers = watchers;
    transcript = new Transcript(host);
  }

  /** Returns the exit status. */
  public int run() {
    TestOptions.refuseReportsOfAList(invocation);
    try (ReportFiles reports = new ReportFiles(invocation, host)) {
      TestOptions options = new TestOptions(invocation);
      List<String> files = TestFiles.under(invocation.operands(), host.directory);
      return options.watches ? watch(files, options, reports) : run(files, files, options, reports);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return ExitStatus.INTERRUPTED;
    }
  }

  /** Returns only when nobody reads the output any more. */
  private int watch(List<String> firstFiles, TestOptions options, ReportFiles reports)
      throws InterruptedException {
    ChangeWatch watch = new ChangeWatch(invocation.operands(), host.directory);
    List<String> files = firstFiles;
    List<String> all = firstFiles;
    while (true) {
      watch.willRun(files);
      run(files, all, options, reports);
      List<SuiteJob> jobs =
          files.stream().flatMap(file -> latest.getOrDefault(file, List.of()).stream()).toList();
      for (String written : watch.hasRun(jobs)) {
        transcript.say("not run again for " + written + ", which the tests seem to write\n");
      }
      if (transcript.isBroken()) {
        return ExitStatus.FAILURE;
      }
      Complaints.say(host, "watching for changes; Ctrl-C ends");
      ChangeWatch.Change change = watch.await();
      transcript.say("\nchanged: " + String.join(", ", change.causes()) + "\n");
      files = change.touchedFiles();
      all = change.allFiles();
    }
  }

  /** Runs some of the files, and reports on all. Returns the exit status. */
  private int run(List<String> files, List<String> all, TestOptions options, ReportFiles reports) {
    TestRun run = new TestRun(files, options, host, watchers, transcript);
    reports.begin(() -> xml(run.heardJobs(), List.of(), options));
    run.run();
    latest.keySet().retainAll(Set.copyOf(all));
    files.forEach(latest::remove);
    for (SuiteJob job : run.heardJobs()) {
      latest.computeIfAbsent(job.suite.file, file -> new ArrayList<>()).add(job);
    }

    List<SuiteJob> jobs = latest.values().stream().flatMap(List::stream).toList();
    List<Suite> suites = jobs.stream().map(job -> job.suite).toList();
    Tally tally = Tally.of(suites);
    boolean stoppedEarly = options.failsFast && tally.failed() > 0;
    List<String> missing = stoppedEarly ? List.of() : missingTests(suites, all.size(), options);
    LineCounts coverage = new LineCounts();
    jobs.forEach(job -> coverage.addAll(job.coverage));

    reports.finish(() -> xml(jobs, missing, options), coverage);
    missing.forEach(complaint -> Complaints.say(host, complaint));
    if (options.measuresCoverage) {
      transcript.say(CoverageReport.table(coverage, host.directory));
    }
    if (!options.lists) {
      transcript.say(earlierFailures(suites, files) + tally.summary() + "\n");
    }
    boolean success = tally.failed() == 0 && missing.isEmpty() && !transcript.isBroken();
    int status = jobs.stream().mapToInt(SuiteJob::status).max().orElse(ExitStatus.SUCCESS);
    return Math.max(status, success ? ExitStatus.SUCCESS : ExitStatus.FAILURE);
  }

  /** Names the files that count as failed though they were not run again. */
  private static String earlierFailures(List<Suite> suites, List<String> filesRun) {
    return suites.stream()
        .filter(suite -> suite.tally().failed() > 0 && !filesRun.contains(suite.file))
        .map(suite -> "still failing: " + suite.file + "\n")
        .distinct()
        .collect(Collectors.joining());
  }

  /** A complaint for each test that was asked for in vain. */
  private static List<String> missingTests(List<Suite> suites, int files, TestOptions options) {
    Set<String> found =
        suites.stream()
            .flatMap(suite -> suite.results().stream())
            .map(TestResult::name)
            .collect(Collectors.toSet());
    String filter = options.filter.isEmpty() ? "" : " with '" + options.filter + "' in its name";
    String where = filter + " in " + Units.count(files, "file");
    if (options.only.isEmpty()) {
      return found.isEmpty() ? List.of("no test found" + where) : List.of();
    }
    return options.only.stream()
        .filter(name -> !found.contains(name))
        .map(name -> "no test named '" + name + "' found" + where)
        .toList();
  }

  private static JunitXml xml(List<SuiteJob> jobs, List<String> errors, TestOptions options) {
    JunitXml xml = new JunitXml();
    jobs.forEach(job -> xml.add(job.suite, options.comparesCollectors()));
    if (!errors.isEmpty()) {
      xml.addError(String.join("; ", errors));
    }
    return xml;
  }
}
