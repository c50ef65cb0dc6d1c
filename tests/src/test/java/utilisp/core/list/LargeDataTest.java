package utilisp.core.list;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.TestScope;

/** Deep, circular and absurd data get the right answer or a message, and the next form works. */
class LargeDataTest {
  private final TestLisp lisp = TestLisp.plain();

  @AfterEach
  void goesOn() {
    assertThat(lisp.eval("(list 1)")).isEqualTo("(1)");
    lisp.close();
  }

  @Test
  void aVeryDeepListIsCopiedComparedAndHashed() {
    int depth = TestScope.LONG ? 1_000_000 : 150_000;
    lisp.eval("(setq deep 'end) (do ((i 0 (1+ i))) ((= i " + depth + ")) (setq deep (list deep)))");
    assertThat(
            lisp.eval(
                "(list (equal deep (copy deep)) (equal deep (subst 1 'end deep)) (fixp (hash"
                    + " deep)))"))
        .isEqualTo("(t nil t)");
  }

  @Test
  void sortingMakesFewComparisonsEvenOfASortedList() {
    lisp.eval("(setq calls 0 long (do ((i 16384 (1- i)) (all nil (cons i all))) ((= i 0) all)))");
    assertThat(lisp.eval("(equal long (sort long '(lambda (a b) (incr calls 1) (< a b))))"))
        .isEqualTo("t");
    assertThat(Integer.parseInt(lisp.eval("calls"))).isLessThanOrEqualTo(16384 * 14);
  }

  @Test
  void aRepetitiveStringIsSearchedRightly() {
    for (String unit : new String[] {"a", "ab", "aab", "abaab"}) {
      String key = unit.repeat(TestScope.LONG ? 20_000 : 4000) + "c" + unit;
      String text = unit.repeat(TestScope.LONG ? 50_000 : 10_000) + "cc" + key + "d";
      assertThat(lisp.eval("(string-search \"%s\" \"%s\")".formatted(key, text)))
          .isEqualTo(String.valueOf(text.length() - key.length() - 1));
      assertThat(lisp.eval("(string-search \"%se\" \"%s\")".formatted(key, text))).isEqualTo("nil");
    }
  }

  @Test
  void hashesOfSimilarListsAreSpread() {
    String fullest =
        """
        (setq counts (vector 64 0))
        (do ((i 0 (1+ i))) ((= i 6400))
          (let ((slot (reference counts (\\ (hash (list (// i 80) (\\ i 80))) 64))))
            (setref slot (1+ (deref slot)))))
        (let ((most 0)) (mapvector counts '(lambda (n) (setq most (max most n)))) most)
        """;
    assertThat(Integer.parseInt(lisp.eval(fullest))).isBetween(100, 150);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(length ring)",
        "(last ring)",
        "(memq 0 ring)",
        "(member 0 ring)",
        "(assq 0 ring)",
        "(assoc 0 ring)",
        "(delq 0 ring)",
        "(remq pair ring)",
        "(nconc ring nil)",
        "(sort ring 'eq)",
        "(mapc ring 'cr)",
        "(equal ring other)",
        "(progn (setplist 'p ring) (get 'p 0))",
        "(progn (setplist 'p ring) (remprop 'p 0))"
      })
  void anEndlessWalkAnswersAnInterrupt(String form) {
    String rings =
        "(progn (setq pair '(1)) (setq ring (list pair) other (list pair))"
            + " (rplacd ring ring) (rplacd other other) 'ready)";
    assertThat(lisp.eval(rings)).isEqualTo("ready");
    CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(lisp::interrupt);
    assertThat(lisp.eval(form)).isEqualTo("abandoned");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(expt 10 100000000)",
        "(expt 2 (expt 10 400))",
        "(let ((n (expt 2 60000000))) (times n n))"
      })
  void anAbsurdIntegerIsRefused(String form) {
    assertThat(lisp.eval(form)).startsWith("abandoned: out of memory: an integer may have");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(vector 134217727)",
        "(make-string 134217727)",
        "(spread 1 134217727)",
        "(left-adjust 'a 134217727)",
        "(let ((s (make-string 100000 1))) (string-change s (string 1) s))",
        "(let ((x (list 1))) (copy (rplaca x x)))",
        "(let ((x (list 1))) (append (rplacd x x) nil))"
      })
  void whatCannotFitIsRefused(String form) {
    try (TestLisp small =
        new TestLisp(CollectorKind.MORRIS, HeapOptions.DEFAULT.withSizes(1 << 20, 1 << 20), 0)) {
      assertThat(small.eval(form)).startsWith("abandoned: out of memory");
      assertThat(small.eval("(list 1)")).isEqualTo("(1)");
    }
  }
}
