package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import utilisp.gc.TestScope;
import utilisp.repl.Call;

class ForAllTest extends InTestFolder {
  /** The variables, a property that is false, and its smallest counterexample. */
  private static final String FALSE_PROPERTIES =
      """
      (x (gen-fixnum)) | (< x 500) | x = 500
      (x (gen-fixnum)) | (> x -37) | x = -37
      (x (gen-fixnum 10 1000)) | (neq 0 (\\ x 7)) | x = 14
      (x (gen-fixnum -90 -10)) | (> x -50) | x = -50
      (x (gen-flonum)) | (lessp x 100) | x = +0.1000000^+03
      (x (gen-string)) | (< (string-length x) 3) | x = "aaa"
      (x (gen-symbol)) | (eq x 'a) | x = b
      (x (gen-list (gen-fixnum))) | (equal x (reverse x)) | x = (0 1)
      (x (gen-list (gen-fixnum 0 100))) | (< (apply '+ x) 150) | x = (50 100)
      (x (gen-list (gen-fixnum))) | (or (atom x) (not (member (car x) (cdr x)))) | x = (0 0)
      (x (gen-list (gen-list (gen-fixnum)))) | (< (length (apply 'append x)) 3) | x = ((0 0 0))
      (x (gen-vector (gen-fixnum))) | (< (vector-length x) 2) | x = #(0 0)
      (x (gen-one-of 'a (gen-string) (gen-fixnum))) | (not (fixp x)) | x = 0
      (x (gen-map (gen-fixnum 0 999) '(lambda (n) (* 2 n)))) | (< x 101) | x = 102
      (x (gen-graph (gen-fixnum))) | (or (atom x) (neq x (cdr x))) | x = #1=(0 . #1#)
      (x (gen-fixnum 0 999)) (y (gen-fixnum 0 999)) | (< (+ x y) 100) | x = 0, y = 100
      (x (gen-fixnum 0 99)) (y (gen-fixnum x 99)) | (< x 9) | x = 9, y = 9
      (x (gen-list (gen-fixnum))) | (or (atom x) (atom (cdr x)) (car (cddr x)) t) | x = (0 0)
      """;

  @Test
  void failuresShrinkToTheSmallestCase() throws IOException {
    List<String[]> rows = FALSE_PROPERTIES.lines().map(line -> line.split(" \\| ")).toList();
    StringBuilder program = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      String[] row = rows.get(i);
      program.append("(deftest p%s (for-all (%s) (check %s)))\n".formatted(i, row[0], row[1]));
    }
    for (int seed = 1; seed <= (TestScope.LONG ? 40 : 2); seed++) {
      List<String> cases =
          report(program.toString(), "--seed=" + seed)
              .replaceAll("that fails:\n {6}", "that fails: ")
              .replaceAll("(that fails: .*)\n {6}", "$1, ")
              .lines()
              .filter(line -> line.contains("that fails: "))
              .map(line -> line.substring(line.indexOf(": ") + 2))
              .toList();
      assertThat(cases).as("seed " + seed).isEqualTo(rows.stream().map(row -> row[2]).toList());
    }
  }

  @Test
  void everyGeneratorWorksUnderStress() throws IOException {
    String program =
        """
        (deftest all
          (for-all 4 ((x (gen-vector (gen-one-of (gen-flonum) (gen-string) (gen-symbol))))
                      (g (gen-graph (gen-map (gen-fixnum 1 3) 'list))))
            (check (vectorp x))
            (check (or (consp g) (vectorp g)))))
        (deftest shrinks (for-all ((l (gen-list (gen-fixnum 1 1)))) (check (null l))))
        """;
    assertThat(stressedReport(program)).contains("l = (1)").endsWith("1 passed, 1 failed\n");
  }

  @Test
  void seedAndNameAloneDecideTheValues() throws IOException {
    write(
        "a.l",
        "(defun show () (for-all 5 ((x (gen-fixnum))) (check (print x))))\n"
            + "(deftest a (show)) (deftest b (show))");
    List<String> both = test("--seed=7").out().lines().toList();
    assertThat(test("--seed=7", "--only=b").out().lines().limit(5)).isEqualTo(both.subList(5, 10));
    assertThat(test("--seed=8").out().lines().toList()).isNotEqualTo(both);
    assertThat(both.subList(0, 5)).isNotEqualTo(both.subList(5, 10));
  }

  @Test
  void propertiesNestAndSeeCompiledVariables() throws IOException {
    String program =
        """
        (defun below (n) (for-all ((x (gen-fixnum 0 50))) (check (< x n))))
        (compile below)
        (defun exit (x) x)
        (deftest holds (check (below 51)) (expect-failure "too low" (below 50)))
        (deftest nested (for-all 9 ((limit (gen-fixnum 20 60))) (below limit)))
        """;
    assertThat(report(program, "--seed=1"))
        .containsSubsequence("FAIL in nested", "x = 20", "limit = 20")
        .endsWith("1 passed, 1 failed\n");
  }

  @Test
  void whatCutsATrialShortIsNeverLost() throws IOException {
    String program =
        """
        (defun deep (n) (1+ (deep n)))
        (deftest overflows (for-all ((x (gen-fixnum 0 9))) (check (or (< x 5) (deep x)))))
        (deftest quits (for-all ((x (gen-fixnum 3 9))) (quit)))
        (deftest leaves (catch 'out (for-all ((x (gen-fixnum 4 9))) (check nil) (throw 'out))))
        (deftest skips (for-all ((x (gen-fixnum))) (skip-test "why")))
        (deftest no-generator (for-all ((x 5)) (check x)))
        (deftest no-range (gen-fixnum 2 1))
        (deftest no-binding (for-all (x (gen-fixnum)) (check x)))
        """;
    assertThat(report(program, "--stack-size=64k"))
        .containsSubsequence(
            "stack overflow",
            "x = 5",
            "it called quit",
            "x = 3",
            "FAIL in leaves",
            "x = 4",
            "in for-all: a generator is wanted",
            "high is less than low",
            "for-all takes a list of (var generator)")
        .endsWith("0 passed, 6 failed, 1 skipped\n");
  }

  @Test
  void scriptSaysHowToRepeatAProperty() throws IOException {
    write("a.l", "(print (for-all ((x (gen-fixnum 0 9))) (check (< x 2))))");
    Call call = Call.in(folder, "a.l");
    assertThat(call.out()).containsPattern("x = 2\n +repeat: utilisp test --seed \\d+ a.l\nnil\n$");
    assertThat(call.status()).isEqualTo(1);
  }
}
