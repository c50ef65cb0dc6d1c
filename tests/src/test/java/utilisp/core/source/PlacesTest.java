package utilisp.core.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.core.report.Messages;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;
import utilisp.gc.Word;
import utilisp.repl.Call;

/** That a report marks the very form that failed. */
class PlacesTest {
  /** Bodies of a function of x, which is 5. Braces stand around what is to be marked. */
  private static final String BODIES =
      """
      {(car x)}
      (list 1) {(car x)} (list 2)
      (list (list 1) {(car x)} (list 2))
      (cons (list 1) {(car x)})
      (cons {(car x)} (list 1))
      {(car (1+ x))}
      {(vref '((a) (b)) (1+ x))}
      (same '((car x) (car x))) (same {(car x)})
      (cond ((null x) (car x)) ({(car x)} (car x)))
      (cond ((null x) (car x)) ((1+ x) (list 1) {(car x)}))
      (let ((a (list 1)) (b {(car x)})) (car x))
      (let ((a (list 1))) {(car x)})
      (lets ((a (list 1)) (b (list 2) {(car x)})) (car x))
      (prog ((a {(car x)})) (car x))
      (prog (a) (go end) (car x) end {(car x)})
      (loop (and (list 1) (or (null x) {(car x)})))
      (setq x (1+ x) y {(car x)})
      (push {(car x)} x)
      (selectq (1+ x) (5 (car x)) (6 {(car x)}))
      (match (list x) ((a b) (car a)) ((a) {(car a)}))
      (catch (same 'tag) {(car x)})
      (unwind-protect (list 1) (list 2) {(car x)})
      (prog1 (list 1) {(car x)})
      (do ((i 0 (1+ i))) ((> i 3)) (and (= i 2) {(car i)}))
      (do ((i 0 {(car i)})) (nil))
      (list {(built x)})
      (list {(quoted x)})
      (list (built {(cdr x)}))
      (list {(built)})
      (list {(same)})
      (list {(nothing (list x))})
      (mapcar (list x) '(lambda (e) {(car e)}))
      ((lambda (a (b {(car a)})) b) x)
      (eval '(list {(car x)}))
      (list {(eval (list 'car x))})
      `(a ,{(car x)})
      (list 'free "free" (list x) {free})
      (cond ((null x) free) (t (list 1) {free}))
      {free}
      {(let (a) a)}
      (list "日本語" {(car x)})
      """;

  @TempDir Path folder;

  private Call run(String input, String... flags) {
    return Call.fed(input, folder, flags);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--no-jit", "--jit-threshold=1"})
  void theFailedFormIsMarked(String engine) throws IOException {
    StringBuilder library = new StringBuilder();
    StringBuilder calls = new StringBuilder("(exfile \"lib.l\")\n");
    List<String> expected = new ArrayList<>();
    for (String body : BODIES.lines().toList()) {
      int number = expected.size() + 1;
      String marked = "(defun f" + number + " (x) " + body + ")";
      String line = marked.replaceAll("[{}]", "");
      library.append(line).append('\n');
      calls.append("(f").append(number).append(" 5)\n");
      int start = marked.indexOf('{') + (body.contains("日本語") ? 3 : 0);
      String marks = " ".repeat(start) + "^".repeat(marked.indexOf('}') - marked.indexOf('{') - 1);
      String gutter = " ".repeat(Integer.toString(number).length());
      expected.add("  " + number + " | " + line + "\n  " + gutter + " | " + marks + "\n");
    }
    library.append(
        """
        (defun same (x) x)
        (defmacro built (x) `(progn (car ,x)))
        (defmacro quoted (x) (list 'progn '(car 5) x))
        """);
    Files.writeString(folder.resolve("lib.l"), library);
    for (CollectorKind kind : TestScope.spread(engine.length())) {
      Call call = run(calls.toString(), engine, "--gc", kind.collectorName(), "--gc-stress");
      String[] reports = call.err().split("(?m)^(?=\\S)", -1);
      assertThat(reports).hasSameSizeAs(expected);
      for (int i = 0; i < reports.length; i++) {
        assertThat(reports[i]).startsWith("lib.l:" + (i + 1) + ": ").contains(expected.get(i));
      }
    }
  }

  /** Hot code hands the loop back at its backward jump, where no statement is in progress. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n(loop)",
        "\n(loop) 1",
        "(list 1 (let ((y 1))\n(loop y)))",
        "(catch 'x (cond (x\n(loop 1))))"
      })
  void anInterruptedLoopIsThePlaceInHotCodeToo(String body) {
    try (TestLisp lisp = TestLisp.stressed()) {
      Jit.install(lisp.vm(), 0);
      Interrupter interrupter = new Interrupter(lisp.vm());
      lisp.eval("(defun f (x) (interrupt) " + body + ")\n(f 1)");
      assertThat(interrupter.lines).containsExactly(2);
    }
  }

  /** Ctrl-C may come at any safe point, also between two forms. Function f is on line 1. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "(list 1) (list 2)",
        "x x x",
        "(and x (list 1) x) (or nil (null x) x)",
        "(cond (nil) ((null x)) (x x (list 1)))",
        "(selectq x ((7 8) 1) (t x x)) (match x ((a b) 1) (a x x))",
        "(prog (a) again (cond (a (return 1))) (setq a t) (go again))",
        "(let ((a (list 1))) x x) (lets ((a 1 2)) x x) (prog1 x x x)",
        "(do ((i 0 (1+ i))) ((> i 3)) (catch 'x (unwind-protect x x x)))",
        "(eval (list 'progn 1 2)) (mapcar '(1 2) (list 'lambda '(e) 'e 'e))"
      })
  void anInterruptInAFunctionIsPlacedInIt(String body) {
    for (int threshold : new int[] {0, Integer.MAX_VALUE}) {
      try (TestLisp lisp = TestLisp.stressed()) {
        Jit.install(lisp.vm(), threshold);
        List<Integer> lines = new ArrayList<>();
        noteLinesInFunction(lisp.vm(), "f", lines);
        lisp.eval("(defun f (x (y 1 2)) " + body + ")\n(f 1)");
        assertThat(lines).containsOnly(1);
      }
    }
  }

  /** An interrupt that renews itself comes at every safe point. */
  private static void noteLinesInFunction(Vm vm, String name, List<Integer> lines) {
    vm.safePoints.interrupt(() -> {
      if (Messages.brief(vm, vm.calls.innermostName()).equals(name)) {
        lines.add(new CallTrace(vm).place().line());
      }
      noteLinesInFunction(vm, name, lines);
    });
  }

  /** The function {@code interrupt}: the next safe point notes its line, and abandons the form. */
  private static final class Interrupter extends JavaFunction {
    final List<Integer> lines = new ArrayList<>();
    private final Vm vm;

    Interrupter(Vm vm) {
      super(0, 0);
      this.vm = vm;
      int code = vm.codes.newCode(vm.symbols.intern("interrupt"), this, 0);
      vm.heap.setDefinition(vm.codes.name(code), code);
    }

    @Override
    public int apply(int base, int count) {
      vm.safePoints.interrupt(() -> {
        lines.add(new CallTrace(vm).place().line());
        throw vm.exits.abandon();
      });
      return Word.NIL;
    }
  }

  @Test
  void eachCallHasItsArgumentsAndItsPlaceInItsOwnFile() throws IOException {
    Files.writeString(
        folder.resolve("lib.l"),
        """
        (defmacro getter (name) `(defun ,name (x) (car x)))
        (getter head)
        (defun down (n v)
          (cond ((= n 0) (head v))
        \t(t (down (1- n) v))))
        (down 9 (vector 1))
        """);
    Files.writeString(folder.resolve("main.l"), "1\n(exfile \"lib.l\")\n");
    assertThat(run("", "main.l").err())
        .isEqualTo(
            """
            lib.l:2: illegal argument type: #(nil), in car
              2 | (getter head)
                | ^^^^^^^^^^^^^
              in (head #(nil)) at lib.l:2
              in (down 0 #(nil)) at lib.l:4
              ... 8 more calls of down
              in (down 9 #(nil)) at lib.l:5
              from the top level at lib.l:6
              from the top level at main.l:2
            """);
  }

  @Test
  void aVariableIsReportedOnItsOwnLine() {
    assertThat(run("(list 1 ; free\n\t2\n\tfree)").err())
        .startsWith("<stdin>:3: unbound variable: free\n");
  }

  @Test
  void aCompiledFunctionHasPlacesToo() {
    assertThat(run("(defun f (x)\n(list 1\n(car x)))\n(compile f) (f 1)").err())
        .startsWith("<stdin>:3: ")
        .contains("in (f ...) at <stdin>:3, compiled");
  }

  @Test
  void placesOutliveAChangeOfCollector() {
    assertThat(run("(defun f (x)\n(car x))\n(f 1) (gc-use 'cheney)\n(f 2)").err())
        .contains("<stdin>:2: illegal argument type: 2");
  }

  @Test
  void placesKeepNothingAlive() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("(defun f () (list 1)) (setq w (weak-cons (caddr (getd 'f)) nil))");
      assertThat(lisp.eval("(make-undefined 'f) (gc) (weak-car w)")).isEqualTo("nil");
    }
  }
}
