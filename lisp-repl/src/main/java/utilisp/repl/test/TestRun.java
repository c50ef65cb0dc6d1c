package utilisp.repl.test;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.repl.lab.Watchers;

/**
 * One pass over some test files, each on every chosen collector. Several jobs may run at a time,
 * but they are heard one by one, in order.
 */
final class TestRun {
  private final TestOptions options;
  private final Transcript transcript;
  private final ResultReporter reporter;
  private final List<SuiteJob> jobs = new ArrayList<>();

  /** The jobs whose turn has come are the first so many. The results of the others never count. */
  private volatile int turns;

  TestRun(
      List<String> files,
      TestOptions options,
      Host host,
      Watchers watchers,
      Transcript transcript) {
    this.options = options;
    this.transcript = transcript;
    reporter = new ResultReporter(options, transcript);
    for (String file : files) {
      for (CollectorPlan collector : options.collectors) {
        jobs.add(new SuiteJob(new Suite(file, collector), options, host, watchers, reporter));
      }
    }
  }

  void run() {
    ExecutorService pool =
        options.jobs == 1 ? null : Executors.newFixedThreadPool(options.jobs, this::newWorker);
    transcript.showProgress(this::progress);
    try {
      List<Future<?>> started = new ArrayList<>();
      if (pool != null) {
        jobs.forEach(job -> started.add(pool.submit(() -> runOnWorker(job))));
      }
      for (List<SuiteJob> ofFile : Lists.partition(jobs, options.collectors.size())) {
        List<Suite> suites = new ArrayList<>();
        while (suites.size() < ofFile.size() && !isOver()) {
          SuiteJob job = jobs.get(turns);
          hear(job, pool == null ? null : started.get(turns));
          suites.add(job.suite);
        }
        reporter.fileEnded(suites);
      }
    } finally {
      transcript.hideProgress();
      jobs.forEach(SuiteJob::cancel);
      if (pool != null) {
        pool.shutdown();
      }
    }
  }

  /** Starting a Lisp from an image recurses as a program may. */
  private Thread newWorker(Runnable work) {
    long stackBytes = Vm.threadStackBytes(options.invocation.heapOptions().stackWords());
    Thread thread = new Thread(null, work, "test job", stackBytes);
    thread.setDaemon(true);
    return thread;
  }

  /** After a failure under {@code --fail-fast}, only the jobs before it still matter. */
  private void runOnWorker(SuiteJob job) {
    job.run();
    if (failedFast(job)) {
      jobs.subList(jobs.indexOf(job), jobs.size()).forEach(SuiteJob::cancel);
    }
  }

  /** Gives a job its turn, and waits for its end. Without a worker's future it runs here. */
  private void hear(SuiteJob job, @Nullable Future<?> started) {
    turns = jobs.indexOf(job) + 1;
    job.takeTurn();
    if (started == null) {
      job.run();
      return;
    }
    try {
      Uninterruptibles.getUninterruptibly(started);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }

  private boolean isOver() {
    return transcript.isBroken() || (turns > 0 && failedFast(jobs.get(turns - 1)));
  }

  private boolean failedFast(SuiteJob job) {
    return options.failsFast && job.suite.tally().failed() > 0;
  }

  /** The jobs that count so far. Any thread may ask. */
  List<SuiteJob> heardJobs() {
    return jobs.subList(0, turns);
  }

  private String progress() {
    List<SuiteJob> heard = heardJobs();
    if (heard.isEmpty()) {
      return "";
    }
    SuiteJob job = heard.getLast();
    Tally tally = Tally.of(heard.stream().map(each -> each.suite).toList());
    String test = job.activity().isEmpty() ? "" : ": " + job.activity();
    String collector = options.comparesCollectors() ? " on " + job.suite.collector : "";
    return "[%s/%s] %s; %s%s%s"
        .formatted(heard.size(), jobs.size(), tally.summary(), job.suite.file, collector, test);
  }
}
