package utilisp.gc.heap.utilisp;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.address;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.Heap;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Rows.Row;

class StressTest {
  private static final int OBJECTS = 60;

  private static Heap populated(Row row, long bytes) {
    Heap heap = row.newFixedHeap(bytes);
    for (int i = 0; i < OBJECTS; i++) {
      heap.push(make(heap, i));
    }
    return heap;
  }

  private static int make(Heap heap, int number) {
    return switch (number % 3) {
      case 0 -> heap.newSymbol(NIL);
      case 1 -> heap.cons(NIL, NIL);
      default -> heap.newVector(number % 5);
    };
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void everyStaleWordLeadsToPoison(Row row) {
    Heap heap = populated(row, 64 << 10);
    heap.setStress(1);
    for (int round = 0; round < 500; round++) {
      int[] stale = Arrays.copyOf(heap.roots.stack, OBJECTS);
      heap.collect();
      for (int pointer : stale) {
        assertThat(heap.memory()[address(pointer)]).isEqualTo(Word.POISON);
      }
      make(heap, round);
    }
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void objectsDoNotSoonReturnToAnAddress(Row row) {
    Heap heap = populated(row, 64 << 10);
    heap.setStress(1);
    List<Integer> pointers = new ArrayList<>();
    for (int round = 0; round < 10; round++) {
      heap.cons(NIL, NIL);
      pointers.addAll(List.of(heap.roots.stack[0], heap.roots.stack[1], heap.roots.stack[2]));
    }
    assertThat(pointers).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void collectsAtEveryNthAllocationUntilTurnedOff(Row row) {
    Heap heap = populated(row, 1 << 20);
    heap.setStress(7);
    for (int i = 0; i < 700; i++) {
      make(heap, i);
    }
    assertThat(heap.monitor.pauses()).isEqualTo(100);
    heap.setStress(0);
    for (int i = 0; i < 700; i++) {
      make(heap, i);
    }
    assertThat(heap.monitor.pauses()).isEqualTo(100);
  }

  @ParameterizedTest
  @MethodSource(Rows.COLLECTORS)
  void poisoningFollowsTheDataNotTheHeapsSize(Row row) {
    Heap heap = populated(row, 4 << 20);
    long usedWords = heap.usedBytes() / Word.BYTES;
    heap.setStress(1);
    heap.collect();
    assertThat(Arrays.stream(heap.memory()).filter(word -> word == Word.POISON).count())
        .isBetween(usedWords, 2 * usedWords);
  }
}
