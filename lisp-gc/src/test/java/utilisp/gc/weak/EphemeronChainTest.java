package utilisp.gc.weak;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.TestHeaps.hold;
import static utilisp.gc.Word.NIL;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.Pauses;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;

/** A chain, in which each ephemeron's value is the next one's key, costs linear work. */
class EphemeronChainTest {
  private static final int LENGTH = 100_000;
  private static final long HEAP_BYTES = 16 << 20;

  /** Far above what any collector's passes count for a link, and far below the chain's length. */
  private static final int MAX_WORK_PER_LINK = 60;

  /** The order in which the collector meets the ephemerons. */
  enum Order {
    FORWARD,
    BACKWARD,
    SHUFFLED;

    List<Integer> places() {
      List<Integer> places = new ArrayList<>(IntStream.range(0, LENGTH).boxed().toList());
      if (this == BACKWARD) {
        Collections.reverse(places);
      } else if (this == SHUFFLED) {
        Collections.shuffle(places, new Random(1));
      }
      return places;
    }
  }

  static Stream<Arguments> rows() {
    Stream<Arguments> orders =
        Stream.of(CollectorKind.values())
            .flatMap(kind -> Stream.of(Order.values()).map(it -> Arguments.of(kind, null, it)));
    Stream<Arguments> markers =
        Stream.of(CollectorKind.MORRIS, CollectorKind.GENERATIONAL)
            .flatMap(kind ->
                Stream.of(MarkerKind.values())
                    .map(marker -> Arguments.of(kind, marker, Order.SHUFFLED)));
    return Stream.concat(orders, markers);
  }

  @ParameterizedTest
  @MethodSource("rows")
  void livesAndDiesByItsFirstKey(CollectorKind kind, @Nullable MarkerKind marker, Order order) {
    Heap heap =
        kind.newHeap(HeapOptions.DEFAULT.withSizes(HEAP_BYTES, HEAP_BYTES).withMarker(marker));
    Root keys = keysOfMixedAges(heap);
    Root chain = hold(heap, heap.newVector(LENGTH));
    List<Integer> places = order.places();
    for (int i = 0; i < LENGTH; i++) {
      int key = heap.element(keys.get(), i);
      int ephemeron = heap.weakness.newEphemeron(key, heap.element(keys.get(), i + 1), NIL);
      heap.setElement(chain.get(), places.get(i), ephemeron);
    }
    keys.set(heap.element(keys.get(), 0));
    assertThat(brokenAfterCollecting(heap, chain)).isZero();

    keys.set(NIL);
    assertThat(brokenAfterCollecting(heap, chain)).isEqualTo(LENGTH);
  }

  /** Every other key has lived through a full collection. */
  private static Root keysOfMixedAges(Heap heap) {
    Root keys = hold(heap, heap.newVector(LENGTH + 1));
    for (int first = 0; first < 2; first++) {
      heap.collect();
      for (int i = first; i <= LENGTH; i += 2) {
        int key = TestHeaps.numbered(heap, i);
        heap.setElement(keys.get(), i, key);
      }
    }
    return keys;
  }

  private static long brokenAfterCollecting(Heap heap, Root chain) {
    Pauses pauses = Pauses.of(heap);
    heap.collect();
    assertThat(pauses.totalWork()).isBetween((long) LENGTH, (long) MAX_WORK_PER_LINK * LENGTH);
    return IntStream.range(0, LENGTH)
        .filter(i -> heap.weakness.isBroken(heap.element(chain.get(), i)))
        .count();
  }
}
