package utilisp.core.lab.leak;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.core.lab.HeapSurvey;
import utilisp.core.lab.Units;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;

class LeakHuntTest {
  private static final String IOTA =
      "(defun iota (n) (do ((i 0 (1+ i)) (l nil (cons i l))) ((= i n) l)))";

  private static String printed(TestLisp lisp, String form) {
    assertThat(lisp.eval(form)).isEqualTo("nil");
    return lisp.output();
  }

  /** The steps leave an incremental collector in the middle of a cycle. */
  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void largestHolderComesFirstAndNothingIsCollected(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      lisp.eval(
          IOTA
              + "(setq small (iota 500) cache (make-table))"
              + "(table-put cache 7 (object 'items (list 1 2 (iota 9000)))) (gc-step) (gc-step)");
      Heap heap = lisp.vm().heap;
      long pauses = heap.monitor.pauses();
      int live = new HeapSurvey(heap).use(0, heap.memory().length).liveWords();
      String[] lines = HeapTop.describe(lisp.vm(), 1).split("\n");
      assertThat(lines[1]).contains("the variable cache");
      assertThat(lines[2])
          .contains("9,000", "key 7 -> the property items -> cdr, 2 times -> car  (8999 ");
      assertThat(lines[4]).contains(Units.words(live), "all live data");
      assertThat(heap.monitor.pauses()).isEqualTo(pauses);
      assertThat(lisp.eval("(heap-verify)")).isEqualTo("t");
    }
  }

  @Test
  void sharedDataAreNoOneHolders() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval(IOTA + "(setq a (mapcar (iota 9000) 'list)) (setq b (reverse a))");
      lisp.eval("(setq ? (setq big (iota 20000)) weak (weak-cons a nil))");
      assertThat(printed(lisp, "(heap-top)"))
          .containsSubsequence("20,000  the variable big", "9,000  the variable a")
          .contains("9,000  the variable b", "9,000  shared by the variable a and the variable b");
    }
  }

  @Test
  void diffShowsOnlyWhatHasGrownUnderStress() {
    try (TestLisp lisp = TestLisp.stressed(CollectorKind.BAKER, 7)) {
      lisp.eval(IOTA + "(setq steady (iota 300) growing nil gone (list 1))");
      lisp.eval("(setq w (weak-cons gone nil))");
      lisp.eval("(setq before (heap-snapshot)) (setq gone nil)");
      lisp.eval("(mapc (iota 50) '(lambda (i) (push (make-string 100) growing))) (gc)");
      assertThat(printed(lisp, "(heap-diff before)"))
          .containsSubsequence("+100  the variable growing", "type", "+5", "string")
          .doesNotContain("steady");
      assertThat(lisp.eval("(weak-car w)")).isEqualTo("nil");
      assertThat(lisp.eval("(heap-diff 'before)")).isEqualTo("error err:argument-type before");
    }
  }
}
