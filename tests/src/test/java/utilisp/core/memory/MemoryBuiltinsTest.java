package utilisp.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;

class MemoryBuiltinsTest {
  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void figuresAreIntegersUnderStress(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      assertThat(lisp.eval("(mapcar (gc-stats) '(lambda (e) (and (integerp (cdr e)) (car e))))"))
          .isEqualTo(
              "(collections allocated-bytes live-bytes used-bytes heap-bytes last-pause-us"
                  + " max-pause-us total-pause-us)");
      assertThat(lisp.eval("(every (stackWM) '(lambda (e) (lessp 0 (car e) (cdr e))))"))
          .isEqualTo("t");
      assertThat(lisp.eval("(lessp 0 (symfree) (symsize))"))
          .isEqualTo(kind.heapName().equals("utilisp") ? "t" : "nil");
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void hookHearsOfEachCollectionThatAllocationCauses(CollectorKind kind) {
    try (TestLisp lisp = new TestLisp(kind, HeapOptions.DEFAULT.withSizes(1 << 19, 1 << 19), 0)) {
      lisp.eval("(setq calls 0 most 0) (defun hook (n) (setq calls (1+ calls) most (max most n)))");
      lisp.eval("(setq gc-hook 'hook before (gccount))");
      lisp.eval("(do ((i 0 (1+ i))) ((= i 500)) (make-string 4000))");
      assertThat(lisp.eval("(list (> calls 2) (= calls (- (gccount) before)) (>= most 4000))"))
          .isEqualTo("(t t t)");
    }
  }

  @Test
  void ratioReachesTheSizingPolicy() {
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(lisp.eval("(gc) (heapsizeK)")).isEqualTo("1024");
      assertThat(lisp.eval("(setq extendheap-ratio 1) (gc) (> (heapsizeK) 2048)")).isEqualTo("t");
    }
  }

  @Test
  void heapVerifyReportsABrokenWord() {
    try (TestLisp lisp = TestLisp.plain()) {
      int address = Integer.parseInt(lisp.eval("(address (setq cell (list 1)))"));
      assertThat(lisp.eval("(heap-verify)")).isEqualTo("t");
      lisp.vm().heap.memory()[address] = Word.POISON;
      assertThat(lisp.eval("(heap-verify)")).contains("morris", "poison", String.valueOf(address));
    }
  }
}
