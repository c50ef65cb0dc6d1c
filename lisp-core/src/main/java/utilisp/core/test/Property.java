package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.test.property.Case;
import utilisp.core.test.property.Search;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * A {@code for-all} while it runs. Of all its trials' failures, it passes on the simplest case's.
 */
final class Property implements Section {
  private final Vm vm;
  private final Search search;
  private final long seed;

  /** Whether it has set {@code break} to nil, lest each failing trial start a break loop. */
  private final boolean silencesBreak;

  private @Nullable Case trial;
  private Findings findings = new Findings();
  private int innerProperties;
  private Findings simplest = new Findings();

  /** What one trial has drawn, and what has failed in it. */
  private record Findings(List<String> bindings, FailureLog log) {
    Findings() {
      this(new ArrayList<>(), new FailureLog());
    }

    /** The case is told once, with the first failure, whose operands need not repeat it. */
    List<TestFailure> failures(String heading) {
      List<TestFailure> failures = log.failures();
      if (!failures.isEmpty() && !bindings.isEmpty()) {
        TestFailure first = failures.get(0);
        List<String> lines = new ArrayList<>(first.details());
        lines.removeAll(bindings);
        lines.add(heading + ":");
        bindings.forEach(binding -> lines.add("  " + binding));
        failures.set(0, new TestFailure(first.place(), first.isError(), first.summary(), lines));
      }
      return failures;
    }
  }

  Property(Vm vm, long seed, int cases) {
    this.vm = vm;
    this.seed = seed;
    search = new Search(seed, cases);
    silencesBreak = vm.heap.value(vm.symbol(Known.BREAK)) == vm.symbol(Known.BREAK);
    if (silencesBreak) {
      vm.setValue(Known.BREAK, Word.NIL);
    }
  }

  /** The seed of a {@code for-all} inside this one. It is the same in each trial. */
  long innerSeed() {
    return Search.derive(seed, innerProperties++);
  }

  @Override
  public FailureLog log() {
    return findings.log();
  }

  Case trial() {
    return Objects.requireNonNull(trial);
  }

  void noteBinding(String variable, String value) {
    findings.bindings().add(variable + " = " + value);
  }

  /**
   * Judges the trial that has ended, if any, and starts another; returns false if there is none.
   */
  boolean nextTrial() {
    if (trial != null && search.judge(trial, !log().isEmpty())) {
      simplest = findings;
    }
    findings = new Findings();
    innerProperties = 0;
    trial = search.next();
    return trial != null;
  }

  /** A trial that is still under way has been left by an exit, a skip or a timeout. */
  @Override
  public boolean close(Attempt attempt) {
    if (silencesBreak) {
      vm.setValue(Known.BREAK, vm.symbol(Known.BREAK));
    }
    String heading = "the smallest case that fails" + (trial == null ? "" : ", so far");
    simplest.failures(heading).forEach(attempt.log()::adopt);
    findings.failures("in the case").forEach(attempt.log()::adopt);
    return simplest.log().isEmpty() && log().isEmpty();
  }
}
