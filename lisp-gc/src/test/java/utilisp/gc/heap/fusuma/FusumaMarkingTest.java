package utilisp.gc.heap.fusuma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.fixnum;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.MarkerKind;
import utilisp.gc.Root;

/** Data too deep or too wide for any stack, under each marker. */
class FusumaMarkingTest {
  private static final int MAX_BYTES = 256 << 20;

  @ParameterizedTest
  @EnumSource(MarkerKind.class)
  void chainDeepInItsCarsWithAConsLeftAtEveryLevel(MarkerKind marker) {
    int depth = 300_000;
    Heap heap = FusumaRows.heap(CollectorKind.FUSUMA, marker, 8 << 20, MAX_BYTES);
    int chain = NIL;
    for (int i = 0; i < depth; i++) {
      chain = heap.cons(chain, heap.cons(fixnum(i), NIL));
    }
    heap.push(chain);
    heap.collect();

    chain = heap.pop();
    for (int i = depth - 1; i >= 0; i--, chain = heap.car(chain)) {
      assertEquals(fixnum(i), heap.car(heap.cdr(chain)));
    }
  }

  @ParameterizedTest
  @EnumSource(MarkerKind.class)
  void aHundredThousandReferencesStayEq(MarkerKind marker) {
    int length = 100_000;
    Heap heap = FusumaRows.heap(CollectorKind.FUSUMA, marker, 1 << 20, MAX_BYTES);
    Root vector = heap.openScope().hold(heap.newVector(length));
    for (int i = 0; i < length; i++) {
      int reference = heap.reference(vector.get(), i);
      heap.setReferent(reference, reference);
    }
    heap.collect();

    for (int i = 0; i < length; i++) {
      int reference = heap.reference(vector.get(), i);
      assertEquals(reference, heap.element(vector.get(), i));
      assertEquals(i, heap.referredIndex(reference));
    }
  }

  @ParameterizedTest
  @EnumSource(MarkerKind.class)
  void oneReferenceKeepsItsVectorAndCostsAFewWords(MarkerKind marker) {
    Heap heap = FusumaRows.heap(CollectorKind.FUSUMA, marker, 1 << 20, MAX_BYTES);
    int vector = heap.newVector(100_000);
    long vectorBytes = heap.usedBytes();
    heap.push(heap.reference(vector, 99_999));
    heap.collect();
    assertThat(heap.usedBytes() - vectorBytes).isBetween(12L, 40L);
  }
}
