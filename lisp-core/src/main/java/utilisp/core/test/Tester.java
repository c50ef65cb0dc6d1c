package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.read.Reader;
import utilisp.core.report.Problem;
import utilisp.core.report.Sink;
import utilisp.core.stream.Streams;
import utilisp.core.test.TestResult.Failure;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Landing;
import utilisp.core.vm.Quit;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * Runs one Lisp's tests, each in a landing of its own, and gathers their failures. Without a {@link
 * Supervisor} it runs them all, prints the failures to {@code standard-output}, and lets {@code
 * quit} quit.
 */
public final class Tester {
  /** Stands for a test's name where something fails outside any test. */
  public static final String OUTSIDE = "(top level)";

  /** Of a test's failed checks, only so many are described. */
  private static final int MAX_FAILED_CHECKS = 100;

  private static final Limits FORM_LIMITS = new Limits(0, 0, 400);

  /** The printer escapes the names {@code +}, {@code 1+} and their kin, as no programmer does. */
  private static final String NEEDLESS_ESCAPE = "(?<=[(' ])/(?=[0-9]?[-+=<>]+[$]?[ )])";

  private final Vm vm;
  private final SourceLines lines;
  private @Nullable Supervisor supervisor;
  private @Nullable Attempt current;
  private boolean anyFailed;

  private Tester(Vm vm) {
    this.vm = vm;
    this.lines = new SourceLines(vm);
  }

  /**
   * Forms are known by their own lines from the first call on; earlier ones, by their top level's.
   */
  public static Tester of(Vm vm) {
    Tester tester = vm.parts.get(Tester.class);
    if (tester == null) {
      tester = vm.parts.put(Tester.class, new Tester(vm));
      Reader.setListener(vm, tester.lines);
    }
    return tester;
  }

  /** Whether a test or a check has failed in this Lisp. */
  public static boolean hasFailed(Vm vm) {
    Tester tester = vm.parts.get(Tester.class);
    return tester != null && tester.anyFailed;
  }

  public void setSupervisor(Supervisor supervisor) {
    this.supervisor = supervisor;
  }

  /** Runs something other than a test in the way of one, and returns what became of it. */
  public TestResult attempt(Runnable work) {
    return new Attempt(OUTSIDE).run(work);
  }

  /** Fails what is running, for a reason from outside it. Throw the result. */
  public Unwind stop(String reason) {
    if (current != null && !current.cutShort) {
      current.cut(reason, List.of());
    }
    return vm.exits.abandon();
  }

  /** Runs a test, unless the supervisor skips it; returns whether it ran and passed. */
  boolean runTest(String name, int body) {
    if (supervisor != null && !supervisor.begin(name, vm.place)) {
      return false;
    }
    int stress = vm.heap.stress();
    Attempt test = new Attempt(name);
    TestResult result = test.run(() -> vm.orUnwind(vm.interpreter.evalBody(body, vm.roots.top)));
    if (test.cutShort) {
      vm.heap.setStress(stress);
    }
    finish(result);
    return result.passed();
  }

  /** Records that a check, given as its form, does not hold. */
  void fail(int check, List<String> details) {
    Attempt attempt = current == null ? new Attempt(OUTSIDE) : current;
    attempt.failCheck(check, details);
    if (current == null) {
      finish(attempt.result());
    }
  }

  /** A form on one line, as it was probably written. */
  private String textOf(int form) {
    return Printer.detailed(vm, form, FORM_LIMITS).replaceAll(NEEDLESS_ESCAPE, "");
  }

  private void finish(TestResult result) {
    anyFailed |= !result.passed();
    if (supervisor != null) {
      supervisor.end(result);
    } else if (!result.passed()) {
      Streams.of(vm).writeLines(result.report());
    }
  }

  /** One test or top-level form while it runs. */
  private final class Attempt implements Sink {
    private final String name;
    private final @Nullable SourcePlace place = vm.place;
    private final int base = vm.roots.top;
    private final long startNanos = System.nanoTime();
    private final List<Failure> failures = new ArrayList<>();
    private long failedChecks;
    private boolean cutShort;

    Attempt(String name) {
      this.name = name;
    }

    TestResult run(Runnable work) {
      TopLevel top = TopLevel.of(vm);
      Attempt outer = current;
      Sink outerSink = top.setSink(this);
      current = this;
      try {
        Landing.Reason end = top.run(() -> runUnlessQuit(work));
        if (end != null && !cutShort) {
          cut(end == Landing.Reason.TOPLEVEL ? "it went to the top level" : "abandoned", List.of());
        }
      } catch (Unwind exit) {
        cut("it was left by an exit to a target outside it", List.of());
        current = outer;
        finish(result());
        throw exit;
      } finally {
        current = outer;
        top.setSink(outerSink);
      }
      return result();
    }

    private void runUnlessQuit(Runnable work) {
      try {
        work.run();
      } catch (Quit quit) {
        if (supervisor == null) {
          throw quit;
        }
        cut("it called quit, with status " + quit.status(), List.of());
      }
    }

    @Override
    public void report(Problem problem) {
      List<String> details = new ArrayList<>();
      if (problem.hint() != null) {
        details.add("hint: " + problem.hint());
      }
      if (!problem.backtrace().isEmpty()) {
        details.add("backtrace: " + String.join(" < ", problem.backtrace()));
      }
      cut(problem.message(), details);
    }

    void cut(String cause, List<String> more) {
      Scene scene = new Scene(vm, lines, base, Word.NIL);
      List<String> details = new ArrayList<>();
      if (scene.check != Word.NIL) {
        details.add("in " + textOf(scene.check));
      }
      details.addAll(more);
      SourcePlace at = scene.place == null ? vm.place : scene.place;
      if (place != null && !Objects.equals(vm.place, place)) {
        details.add("while loading " + vm.place);
      }
      add(new Failure(at, true, cause, details), scene);
      cutShort = true;
    }

    void failCheck(int check, List<String> details) {
      if (++failedChecks <= MAX_FAILED_CHECKS) {
        Scene scene = new Scene(vm, lines, base, check);
        SourcePlace at = scene.place == null ? vm.place : scene.place;
        String form = textOf(check);
        add(new Failure(at, false, form, details), scene);
      }
    }

    private void add(Failure failure, Scene scene) {
      SourcePlace at = failure.place();
      SourcePlace caller = scene.caller;
      if (at == null || caller == null || caller.equals(at)) {
        failures.add(failure);
      } else {
        boolean sameFile = caller.file().equals(at.file());
        failures.add(failure.with("called from " + (sameFile ? "line " + caller.line() : caller)));
      }
    }

    TestResult result() {
      if (failedChecks > MAX_FAILED_CHECKS) {
        Failure last = failures.remove(failures.size() - 1);
        failures.add(last.with((failedChecks - MAX_FAILED_CHECKS) + " more checks failed"));
      }
      return new TestResult(name, place, System.nanoTime() - startNanos, List.copyOf(failures));
    }
  }
}
