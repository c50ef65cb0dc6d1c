package utilisp.gc.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.Boxes;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootBlock;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.table.CountingKeys;
import utilisp.gc.table.Tables;

/** Breaks heaps on purpose. */
class HeapVerifierTest {
  private static final int BYTES = 64 << 10;

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void findsEveryKindOfUnsoundWordInASlot(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, BYTES);
    int string = Boxes.newString(heap, "long enough to point into");
    int cons = TestHeaps.numbered(heap, 1);
    int array = TestHeaps.hold(heap, heap.allocate(Kind.ARRAY, 3)).get();
    heap.setSlot(array, 1, cons);
    int cell = heap.payload(array) + 1;
    int[] unsound = {
      Word.POISON,
      Word.OBJECT_TAG,
      Word.fixnum(1) | 1,
      Word.UNBOUND | 2,
      Word.boundSymbol(Word.T),
      cons ^ 1,
      cons ^ 2,
      cons + Word.pointer(1),
      string + Word.pointer(3),
      Word.pointer(heap.memory().length / 3),
      Word.pointer(heap.memory().length + 8)
    };
    for (int word : unsound) {
      heap.memory()[cell] = word;
      assertThat(fault(heap).address()).as("%08x", word).isEqualTo(cell);
      heap.memory()[cell] = cons;
      HeapVerifier.verify(heap);
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void namesTheBrokenRoot(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, BYTES);
    int cons = TestHeaps.numbered(heap, 1);
    Root root = TestHeaps.hold(heap, Word.POISON);
    assertThat(fault(heap).report()).contains("root stack[0]", "poison");
    root.set(Word.boundSymbol(cons));
    assertThat(fault(heap).report()).contains("not a symbol");
    root.set(Word.boundSymbol(Word.T));
    RootBlock weak = heap.roots.newWeakBlock("cache", 2);
    weak.words[1] = cons + Word.pointer(1);
    assertThat(fault(heap).report()).contains("root cache[1]", "points to");
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void findsADamagedHeader(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, BYTES);
    int vector = TestHeaps.hold(heap, heap.newVector(4)).get();
    heap.memory()[Word.address(vector)] = Word.NIL;
    assertThat(fault(heap).address()).isEqualTo(Word.address(vector));
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void findsAnObjectWithoutItsHiddenClass(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, BYTES);
    ObjectStore objects = new ObjectStore(heap, new Tables(heap, new CountingKeys(heap)));
    int object = TestHeaps.hold(heap, objects.newObject(Word.NIL)).get();
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    int map = heap.slot(layout, Format.LAYOUT_MAP);
    heap.setSlot(layout, Format.LAYOUT_MAP, Word.T);
    assertThat(fault(heap).address()).isIn(Word.address(object), heap.payload(layout));
    heap.setSlot(layout, Format.LAYOUT_MAP, map);
    heap.setSlot(map, Format.MAP_SPECIAL_COUNT, Word.fixnum(99));
    assertThat(fault(heap).address()).isIn(Word.address(object), heap.payload(map));
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void findsAWordThatWasNotHeldAcrossACollection(CollectorKind kind) {
    Heap heap = TestHeaps.verified(kind, BYTES);
    Root holder = TestHeaps.hold(heap, heap.newVector(1));
    int stale = heap.newSymbol(Word.NIL);
    heap.collect();
    heap.setElement(holder.get(), 0, stale);
    BrokenHeapException broken = assertThrows(BrokenHeapException.class, heap::collect);
    assertThat(broken.report()).contains(kind.toString(), "before pause 2", "=>");
  }

  @Test
  void blamesTheLastPassForWhatAPauseLeaves() {
    Heap heap = TestHeaps.fixed(CollectorKind.MORRIS, BYTES);
    Root array = TestHeaps.hold(heap, heap.allocate(Kind.ARRAY, 2));
    heap.setSlot(array.get(), 1, Word.fixnum(1985));
    List<String> passes = new ArrayList<>();
    heap.monitor.addListener(
        new GcListener() {
          @Override
          public void pauseEnded(Heap paused, GcEvent event) {
            event.passes().forEach(pass -> passes.add(pass.name()));
            heap.setSlot(array.get(), 0, Word.POISON);
          }
        });
    heap.monitor.addListener(new HeapVerifier());
    assertThat(assertThrows(BrokenHeapException.class, heap::collect).report())
        .contains("utilisp morris", "after pass \"" + passes.getLast(), "fixnum 1985")
        .containsPattern("=> +" + heap.payload(array.get()) + " +60000010 +poison");
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void leavesTheSlotsOfDeadObjectsAlone(CollectorKind kind) {
    Heap heap = TestHeaps.fixed(kind, BYTES);
    int dead = heap.allocate(Kind.ARRAY, 1);
    heap.setRaw(dead, 0, Word.pointer(heap.memory().length - 1));
    assertDoesNotThrow(() -> HeapVerifier.verify(heap));
  }

  private static BrokenHeapException fault(Heap heap) {
    return assertThrows(BrokenHeapException.class, () -> HeapVerifier.verify(heap));
  }
}
