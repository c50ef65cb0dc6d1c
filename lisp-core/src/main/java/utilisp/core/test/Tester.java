package utilisp.core.test;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import utilisp.core.report.Sink;
import utilisp.core.source.SourceMap;
import utilisp.core.source.SourceText;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Exits;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Quit;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Runs one Lisp's tests, each in a landing of its own, and gathers their failures. Without a {@link
 * Supervisor} it runs them all, prints the failures to {@code standard-output}, and lets {@code
 * quit} quit.
 */
public final class Tester {
  /** Stands for a test's name where something fails outside any test. */
  public static final String OUTSIDE = "(top level)";

  /** Seeds that we choose are below this, so that they are easy to read and to type. */
  private static final int SEED_BOUND = 1_000_000;

  /** A hint searches all names, so one for each of many failed tests would take quadratic time. */
  private static final int MAX_FAILED_TESTS_WITH_HINTS = 20;

  private final Vm vm;

  /** By file; null stands for all text that comes from no file. */
  private final Map<@Nullable Path, Fixtures> fixtures = new HashMap<>();

  private @Nullable Supervisor supervisor;
  private @Nullable Attempt current;
  private @Nullable Long seed;

  /** The name of the outermost test in progress. */
  private @Nullable String outermost;

  private long failedTests;
  private boolean sectionHeld;

  /** The attempt that a section outside any test has begun, and the sink that it displaced. */
  private @Nullable Attempt sectionsOwn;

  private @Nullable Sink displacedSink;

  private Tester(Vm vm) {
    this.vm = vm;
  }

  public static Tester of(Vm vm) {
    Tester tester = vm.parts.get(Tester.class);
    return tester == null ? vm.parts.put(Tester.class, new Tester(vm)) : tester;
  }

  /** Whether a test or a check has failed in this Lisp. */
  public static boolean hasFailed(Vm vm) {
    Tester tester = vm.parts.get(Tester.class);
    return tester != null && tester.failedTests > 0;
  }

  public static long randomSeed() {
    return ThreadLocalRandom.current().nextInt(SEED_BOUND);
  }

  /** Hands the choice of tests and their results to a runner, which also gives the seed. */
  public void supervise(Supervisor runner, long runSeed) {
    supervisor = runner;
    seed = runSeed;
  }

  /** Runs something other than a test in the way of one, and returns what became of it. */
  public TestResult attempt(Runnable work) {
    Attempt attempt = new Attempt(vm);
    runPart(attempt, work);
    TestResult result = attempt.result();
    failedTests += result.failed() ? 1 : 0;
    return result;
  }

  /** Fails what is running, for a reason from outside it. Throw the result. */
  public Unwind stop(String reason) {
    if (current != null) {
      current.cutShort(reason);
    }
    return vm.exits.abandon();
  }

  @Nullable Attempt current() {
    return current;
  }

  /** Someone who runs tests in the REPL meets their failures a few at a time. */
  boolean givesHints() {
    return failedTests < MAX_FAILED_TESTS_WITH_HINTS || TopLevel.of(vm).isAttended();
  }

  long seed() {
    if (seed == null) {
      seed = randomSeed();
    }
    return seed;
  }

  /** Those of the file that is being loaded. */
  Fixtures fixtures() {
    SourceText file = loadingFile();
    Path path = file == null ? null : file.path();
    Fixtures found = fixtures.computeIfAbsent(path, key -> new Fixtures(vm));
    found.keepOnlyThoseOf(file);
    return found;
  }

  private @Nullable SourceText loadingFile() {
    List<SourceText> texts = SourceMap.of(vm).texts();
    for (int i = texts.size() - 1; i >= 0 && vm.place != null; i--) {
      if (texts.get(i).path() != null && texts.get(i).name().equals(vm.place.file())) {
        return texts.get(i);
      }
    }
    return null;
  }

  /** Runs a test, unless the supervisor leaves it out; returns whether it ran and passed. */
  boolean runTest(String name, int forms) {
    if (supervisor != null && !supervisor.begin(name, vm.place)) {
      return false;
    }
    String enclosing = outermost;
    if (enclosing != null && current != null) {
      current.countCheck(); // A test that only holds others is not one that checks nothing.
    }
    Fixtures around = enclosing != null || fixtures.isEmpty() ? null : fixtures();
    try (RootScope scope = vm.openScope()) {
      Root body = scope.hold(forms);
      Root before = scope.hold(around == null ? Word.NIL : around.before());
      Root after = scope.hold(around == null ? Word.NIL : around.after());
      outermost = enclosing == null ? name : enclosing;
      Attempt test = new Attempt(vm, name, outermost);
      try {
        if (around == null || around.skipReason == null) {
          runWithFixtures(test, before, body, after);
        } else {
          test.skip(around.skipReason);
        }
      } catch (Unwind | Quit exit) {
        finish(test.result());
        throw exit;
      } finally {
        outermost = enclosing;
      }
      TestResult result = test.result();
      finish(result);
      return result.verdict() == TestResult.Verdict.PASSED;
    }
  }

  private void runWithFixtures(Attempt test, Root before, Root body, Root cleanups) {
    int base = vm.roots.top;
    int targets = vm.exits.mark();
    try {
      runPart(
          test,
          () -> {
            for (; before.get() != Word.NIL; before.set(vm.heap.cdr(before.get()))) {
              evaluate(vm.heap.car(before.get()));
            }
            evaluate(body.get());
          });
    } catch (Unwind exit) {
      vm.exits.suspend(base, targets, Word.SIGNAL);
      vm.roots.top = base + Exits.SUSPENSION_WORDS;
      cleanUp(test, cleanups);
      vm.exits.resume(base);
      throw exit;
    }
    cleanUp(test, cleanups);
  }

  private void cleanUp(Attempt test, Root cleanups) {
    for (; cleanups.get() != Word.NIL; cleanups.set(vm.heap.cdr(cleanups.get()))) {
      runPart(test, () -> evaluate(vm.heap.car(cleanups.get())));
    }
  }

  private void evaluate(int forms) {
    int top = vm.roots.top;
    vm.orUnwind(vm.interpreter.evalBody(forms, top));
    vm.roots.top = top;
  }

  /** Runs work in a landing, and records in the attempt whatever cuts it short. */
  private void runPart(Attempt attempt, Runnable work) {
    TopLevel top = TopLevel.of(vm);
    Attempt outer = current;
    Sink outerSink = top.setSink(attempt);
    int stress = vm.heap.stress();
    current = attempt;
    attempt.beginPart();
    try {
      Landing.Reason end = top.run(() -> runUnlessQuit(attempt, work));
      if (end != null && !attempt.isEnding()) {
        attempt.cutShort(end == Landing.Reason.TOPLEVEL ? "it went to the top level" : "abandoned");
      }
    } catch (Unwind exit) {
      if (!vm.exits.isTerminating()) {
        attempt.cutShort("it was left by an exit to a target outside it");
      }
      throw exit;
    } finally {
      attempt.closeAllSections();
      if (attempt.isEnding()) {
        vm.heap.setStress(stress);
      }
      current = outer;
      top.setSink(outerSink);
    }
  }

  private void runUnlessQuit(Attempt attempt, Runnable work) {
    try {
      work.run();
    } catch (Quit quit) {
      if (supervisor == null) {
        throw quit;
      }
      attempt.cutShort("it called quit, with status " + quit.status());
    }
  }

  /** Ends the running test as skipped; outside any, skips the later tests of the file. */
  void skip(String reason) {
    if (current == null || outermost == null) {
      fixtures().skipReason = reason;
      return;
    }
    current.skip(reason);
    throw vm.exits.abandon();
  }

  /** Records a check that holds; returns true, its value. */
  boolean pass() {
    if (current != null) {
      current.countCheck();
    }
    return true;
  }

  /** Records a check that does not hold; returns false, its value. Neither part may allocate. */
  boolean fail(Supplier<String> check, Supplier<List<String>> details) {
    Attempt attempt = current == null ? new Attempt(vm) : current;
    attempt.countCheck();
    if (attempt.log().countFailedCheck()) {
      attempt.log().add(attempt.site().failure(false, check.get(), details.get()));
    }
    if (current == null) {
      finish(attempt.result());
    }
    return false;
  }

  /** Adds a line to the report of the check that has just failed. */
  void addNote(String line) {
    if (current == null) {
      Streams.of(vm).writeLines(TestFailure.INDENT + line + "\n");
    } else {
      current.log().addNote(line);
    }
  }

  /** The attempt in which to open a section. Outside any, one lasts until that section closes. */
  Attempt attemptForSection() {
    if (current == null) {
      current = new Attempt(vm);
      sectionsOwn = current;
      displacedSink = TopLevel.of(vm).setSink(current);
    }
    return current;
  }

  void closeSection() {
    Attempt attempt = current;
    if (attempt == null || attempt.innermostSection() == null) {
      return;
    }
    sectionHeld = attempt.closeSection();
    if (attempt == sectionsOwn && attempt.innermostSection() == null) {
      TopLevel.of(vm).setSink(displacedSink);
      current = null;
      sectionsOwn = null;
      finish(attempt.result());
    }
  }

  /** The verdict on the section that closed last. */
  boolean sectionHeld() {
    return sectionHeld;
  }

  private void finish(TestResult result) {
    failedTests += result.failed() ? 1 : 0;
    if (supervisor != null) {
      supervisor.end(result);
    } else if (result.failed()) {
      Streams.of(vm).writeLines(result.report() + (result.isRandom() ? repeatLine(result) : ""));
    } else if (result.skipReason() != null) {
      Streams.of(vm).writeLines(result.skipRemark());
    }
  }

  /** Only {@code utilisp test} can be given the seed, so a test from no file has no such line. */
  private String repeatLine(TestResult result) {
    SourcePlace place = result.place();
    if (place == null || loadingFile() == null) {
      return "";
    }
    String only =
        result.name().equals(OUTSIDE) ? "" : " " + ShellWords.option("--only", result.outermost());
    String file = ShellWords.operands(List.of(place.file()));
    return TestFailure.INDENT + "repeat: utilisp test --seed " + seed() + only + file + "\n";
  }
}
