package utilisp.core.test;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.report.Problem;
import utilisp.core.report.Sink;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;

/** The record of one test, or of one top-level form, while it runs. */
final class Attempt implements Sink {
  /** Why the running part of a test is being left. */
  private enum Ending {
    NONE,
    /** A Lisp error, after which {@code for-all} may go on. */
    ERROR,
    /** A skip, a timeout or a {@code quit}, which nothing takes back. */
    FINAL
  }

  final String name;

  private final String outermost;
  private final Vm vm;
  private final @Nullable SourcePlace place;
  private final int base;
  private final long startNanos = System.nanoTime();
  private final FailureLog log = new FailureLog();
  private final Deque<Section> sections = new ArrayDeque<>();
  private final List<String> expectedFailures = new ArrayList<>();
  private Ending ending = Ending.NONE;
  private @Nullable String skipReason;
  private long checks;
  private int properties;

  /** One for what happens outside any test. */
  Attempt(Vm vm) {
    this(vm, Tester.OUTSIDE, Tester.OUTSIDE);
  }

  Attempt(Vm vm, String name, String outermost) {
    this.vm = vm;
    this.name = name;
    this.outermost = outermost;
    this.place = vm.place;
    this.base = vm.roots.top;
  }

  /** Where failures go now. */
  FailureLog log() {
    return sections.isEmpty() ? log : sections.element().log();
  }

  FailureSite site() {
    return FailureSite.now(vm, base);
  }

  void countCheck() {
    checks++;
  }

  /** Counts a {@code for-all}; returns how many came before it. */
  int countProperty() {
    return properties++;
  }

  void noteExpectedFailure(String reason) {
    if (!expectedFailures.contains(reason)) {
      expectedFailures.add(reason);
    }
  }

  void open(Section section) {
    sections.push(section);
  }

  @Nullable Section innermostSection() {
    return sections.peek();
  }

  /** The innermost {@code for-all} in progress. */
  @Nullable Property property() {
    for (Section section : sections) {
      if (section instanceof Property property) {
        return property;
      }
    }
    return null;
  }

  /** Closes the innermost section; returns whether it held. */
  boolean closeSection() {
    return sections.pop().close(this);
  }

  /** Closes the sections that a {@code quit} or a Java error has left without their cleanups. */
  void closeAllSections() {
    while (!sections.isEmpty()) {
      closeSection();
    }
  }

  /** Starts a part of the test that runs however the earlier ones ended. */
  void beginPart() {
    ending = Ending.NONE;
  }

  boolean isEnding() {
    return ending != Ending.NONE;
  }

  /** Takes back the ending, if its cause is an error; returns whether it did. */
  boolean recover() {
    boolean recovers = ending == Ending.ERROR && !vm.exits.isTerminating();
    if (recovers) {
      ending = Ending.NONE;
    }
    return recovers;
  }

  void skip(String reason) {
    skipReason = reason;
    ending = Ending.FINAL;
  }

  /** Records what ends the test other than a Lisp error, unless something has done so already. */
  void cutShort(String cause) {
    if (ending != Ending.FINAL) {
      log().add(site().failure(true, cause, List.of()));
      ending = Ending.FINAL;
    }
  }

  @Override
  public boolean wantsHint() {
    return Tester.of(vm).givesHints();
  }

  @Override
  public void report(Problem problem) {
    log().add(new TestFailure(problem.bestPlace(), true, problem.message(), problem.details()));
    if (ending == Ending.NONE) {
      ending = Ending.ERROR;
    }
  }

  TestResult result() {
    long nanos = System.nanoTime() - startNanos;
    return new TestResult(
        name,
        outermost,
        place,
        nanos,
        log.failures(),
        checks,
        skipReason,
        expectedFailures,
        properties > 0);
  }
}
