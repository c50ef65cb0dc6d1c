package utilisp.gc.heap.fusuma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.address;
import static utilisp.gc.Word.fixnum;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.MarkerKind;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.mark.Marking;
import utilisp.gc.space.sliding.Slide;
import utilisp.gc.space.sliding.SlidingSpace;
import utilisp.gc.space.sliding.Threading;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.gc.verify.HeapVerifier;

/** Objects whose slots can only be found through other objects, which the collector changes. */
class MetaObjectTest {
  private static final int BYTES = 256 << 10;
  private static final int RAW = Format.OBJECT_FIRST_CELL;
  private static final int SLOT = RAW + 1;

  /** Raw bits that would do harm if they were taken for a pointer. */
  private static final int DECOY = Word.pointer(Word.FIXED_WORDS) | Pointer.CONS;

  /** Jonkers's algorithm as published: it threads each object's slots as it comes to them. */
  private static final class PlainJonkers extends FusumaCollector {
    private final SlidingSpace space = new SlidingSpace(heap, heap.usableEnd());
    private final Marking marking = new Marking(heap, null);

    PlainJonkers() {
      super(HeapOptions.DEFAULT, new GcMonitor(CollectorKind.JONKERS_SIMPLE), Barriers.NONE);
    }

    @Override
    public void trace(Request request) {
      marking.run();
    }

    @Override
    public long occupiedWords(Request request) {
      return marking.occupiedWords(request);
    }

    @Override
    public void reclaim(Request request) {
      Slide area = space.beginSlide(marking.liveWords(), heap.usableEnd());
      Threading threading = Threading.ofRoots(heap);
      int to = area.destination;
      for (int scan = area.liveFrom(area.start); scan < area.end; ) {
        int header = threading.unthread(scan, to);
        int size = Header.size(heap.memory(), scan, header);
        threading.threadSlots(scan, header);
        to += size;
        scan = area.liveFrom(scan + size);
      }
      threading.updateBackwardReferences(area);
      space.endSlide(area, heap.usableEnd());
    }

    @Override
    protected List<HeapSpan> spans() {
      return List.of(space.span());
    }
  }

  @Test
  void plainJonkersMeetsAThreadedPointerWhereItNeedsTheLayout() {
    Heap heap = new PlainJonkers().heap();
    heap.cons(NIL, NIL);
    heap.push(heap.cons(heap.cons(fixnum(1), NIL), NIL));
    heap.collect();
    assertThat(heap.car(heap.car(heap.pop()))).as("without objects it works").isEqualTo(fixnum(1));

    int layout = pushLayoutObjectMap(heap);
    int mapHeader = heap.memory()[address(heap.slot(layout, Format.LAYOUT_MAP))];
    assertThatThrownBy(heap::collect).hasMessageContaining("a pointer to a meta-object is needed");
    assertThat(heap.slot(layout, Format.LAYOUT_MAP)).isEqualTo(mapHeader | Header.MARK);
  }

  @ParameterizedTest
  @MethodSource(FusumaRows.WITH_MARKERS)
  void theHeapThatDefeatsPlainJonkersIsCollected(CollectorKind kind, MarkerKind marker) {
    Heap heap = FusumaRows.heap(kind, marker, BYTES, BYTES);
    heap.cons(NIL, NIL);
    pushLayoutObjectMap(heap);
    heap.collect();
    assertWhole(heap, heap.pop(), 7);
  }

  /** Makes a layout, an object and a map in that order; roots the object and gives the layout. */
  private static int pushLayoutObjectMap(Heap heap) {
    int layout = FusumaRows.newLayout(heap, 3, 2, 1);
    heap.push(newObject(heap, layout, 7));
    int map = heap.allocate(Kind.PROPERTY_MAP, 1);
    heap.setSlot(map, Format.MAP_SPECIAL_COUNT, fixnum(1));
    heap.setSlot(layout, Format.LAYOUT_MAP, map);
    return layout;
  }

  /** Every size on both sides of the limit of a boundary tag, with dead ones in between. */
  @ParameterizedTest
  @MethodSource(FusumaRows.WITH_MARKERS)
  void metaObjectsOfAnySizeMayPointToThemselves(CollectorKind kind, MarkerKind marker) {
    Heap heap = FusumaRows.heap(kind, marker, 2 * BYTES, 16 * BYTES);
    int[] sizes = {4, 124, 125, 126, 127, 128, 5, 2000, 129};
    for (int size : sizes) {
      FusumaRows.newLayout(heap, size, 0, 0);
      int layout = FusumaRows.newLayout(heap, size, 2, 1);
      heap.setSlot(layout, size - 1, layout);
      heap.push(newObject(heap, layout, size));
    }
    heap.collect();
    heap.growTo(4 * BYTES);
    heap.setStress(1);
    heap.collect();
    for (int i = sizes.length - 1; i >= 0; i--) {
      int object = heap.pop();
      int layout = heap.slot(object, Format.OBJECT_LAYOUT);
      assertWhole(heap, object, sizes[i]);
      assertThat(heap.payloadWords(layout)).isEqualTo(sizes[i]);
      assertThat(heap.slot(layout, sizes[i] - 1)).isEqualTo(layout);
    }
  }

  /** The second object is entered while the layout's pointer to its map is reversed. */
  @ParameterizedTest
  @MethodSource(FusumaRows.WITH_MARKERS)
  void objectReachedOnlyThroughItsOwnMap(CollectorKind kind, MarkerKind marker) {
    for (int slots : new int[] {3, 200}) {
      Heap heap = FusumaRows.heap(kind, marker, BYTES, BYTES);
      heap.cons(NIL, NIL);
      int layout = FusumaRows.newLayout(heap, slots, 2, 1);
      heap.push(newObject(heap, layout, 1));
      heap.setSlot(heap.slot(layout, Format.LAYOUT_MAP), 2, newObject(heap, layout, 2));
      heap.collect();

      int object = heap.pop();
      int map = heap.slot(heap.slot(object, Format.OBJECT_LAYOUT), Format.LAYOUT_MAP);
      assertWhole(heap, object, 1);
      assertWhole(heap, heap.slot(map, 2), 2);
    }
  }

  @Test
  void fusumaSlidesEachSortTowardItsOwnEndAndAddsNoWord() {
    Heap heap = FusumaRows.fixedHeap(CollectorKind.FUSUMA, BYTES);
    newObject(heap, FusumaRows.newLayout(heap, 9, 2, 1), 0);
    heap.push(newObject(heap, FusumaRows.newLayout(heap, 3, 2, 1), 0));
    heap.collect();

    int object = heap.pop();
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    int sentinel = heap.memory().length - 1;
    assertThat(address(object)).isEqualTo(Word.FIXED_WORDS);
    assertThat(address(heap.slot(layout, Format.LAYOUT_MAP))).isEqualTo(sentinel - 4);
    assertThat(address(layout)).isEqualTo(sentinel - 8);
  }

  @Test
  void verifierFindsAWrongBoundaryTag() {
    Heap heap = FusumaRows.fixedHeap(CollectorKind.FUSUMA, BYTES);
    int map = address(heap.slot(FusumaRows.newLayout(heap, 3, 0, 0), Format.LAYOUT_MAP));
    heap.memory()[map] = Header.withNote(heap.memory()[map], 9);
    assertThatThrownBy(() -> HeapVerifier.verify(heap))
        .isInstanceOf(BrokenHeapException.class)
        .hasMessageContaining("boundary tag");
  }

  private static int newObject(Heap heap, int layout, int number) {
    int object = heap.newObject(layout);
    heap.setRaw(object, RAW, DECOY);
    heap.setSlot(object, SLOT, heap.cons(fixnum(number), object));
    return object;
  }

  private static void assertWhole(Heap heap, int object, int number) {
    assertThat(heap.raw(object, RAW)).isEqualTo(DECOY);
    assertThat(heap.car(heap.slot(object, SLOT))).isEqualTo(fixnum(number));
    assertThat(heap.cdr(heap.slot(object, SLOT))).isEqualTo(object);
  }
}
