package utilisp.core.memory;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.list.Lists;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;
import utilisp.gc.verify.BrokenHeapException;

class StaleWordReportTest {
  @Test
  void namesTheBuiltinThatUsedTheWordAndTheOneThatCollected() {
    try (TestLisp lisp =
        new TestLisp(CollectorKind.MORRIS, HeapOptions.DEFAULT.withCheckedWords(), 1)) {
      Vm vm = lisp.vm();
      vm.heap.setStress(1);
      int stale = vm.heap.cons(Word.NIL, Word.NIL);
      CollectorBuiltins.step(vm);
      assertThatThrownBy(() -> Lists.xcons(vm, stale, Word.NIL))
          .isInstanceOf(BrokenHeapException.class)
          .hasMessageStartingWith("stale word: the built-in xcons (Lists.java:")
          .hasMessageContaining("in the built-in gc-step (CollectorBuiltins.java:");
    }
  }
}
