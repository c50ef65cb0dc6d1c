package utilisp.core.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

class ProfileTest {
  private static final String FUNCTIONS =
      """
      (defun spin (n) (cond ((0= n) 0) (t (1+ (spin (1- n))))))
      (defun hog () (make-string 3000) (spin 0))
      (defun both (n) (do ((i 0 (1+ i))) ((= i n) 'done) (spin 5) (hog)))
      """;

  static List<CollectorKind> collectors() {
    return TestScope.spread(0);
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void shortFormIsProfiledUnderStress(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind, 2)) {
      assertThat(lisp.eval(FUNCTIONS + "(profile (list (both 2)))")).isEqualTo("(done)");
      assertThat(lisp.output())
          .containsPattern("(?m)^hog .* 5\\.\\d+ KB$")
          .containsPattern("(?m)^spin .* 0 B$");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"interpreted", "hot", "compiled"})
  void allocationGoesToItsFunctionInEveryEngine(String engine) {
    try (TestLisp lisp = TestLisp.plain()) {
      if (engine.equals("hot")) {
        Jit.install(lisp.vm(), 0);
      }
      lisp.eval(
          FUNCTIONS + (engine.equals("compiled") ? "(compile spin hog both)" : "") + "(both 9)");
      for (int turns : new int[] {1, 20_000}) {
        assertThat(lisp.eval("(profile (both " + turns + "))")).isEqualTo("done");
        assertThat(lisp.output())
            .containsPattern("(?m)^hog .* " + (turns == 1 ? "2\\.9\\d KB$" : "5\\d\\.\\d MB$"))
            .containsPattern("(?m)^spin .* 0 B$");
      }
    }
  }

  @Test
  void saysWhatStaysInterpretedAndWhy() {
    try (TestLisp lisp = TestLisp.plain()) {
      Jit.install(lisp.vm(), 0);
      // The vector keeps f's share of the time noticeable, even if the machine stalls elsewhere.
      lisp.eval(
          "(setq n 0) (macro counted (forms) (incr n 1))"
              + " (defun f () (list (counted) (vector 200000)))");
      lisp.eval("(profile (do ((i 0 (1+ i))) ((= i 300)) (f)))");
      assertThat(lisp.output())
          .containsPattern("in f, \\(counted\\).* is interpreted: its expander assigns a variable");
    }
  }

  @Test
  void exitEndsTheProfileAndNestingIsOneProfile() {
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(lisp.eval("(catch 'x (profile (profile (throw 'x 7))))")).isEqualTo("7");
      assertThat(lisp.output()).containsOnlyOnce("in all");
      assertThat(lisp.vm().safePoints.isWatched()).isFalse();
    }
  }
}
