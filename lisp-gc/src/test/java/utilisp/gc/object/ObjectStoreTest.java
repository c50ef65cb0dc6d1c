package utilisp.gc.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.Boxes;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Root;
import utilisp.gc.TestHeaps;
import utilisp.gc.Word;
import utilisp.gc.table.CountingKeys;
import utilisp.gc.table.Tables;

/** Sharing, learning and cost. That objects hold the right properties is for the random test. */
class ObjectStoreTest {
  private static final class Fixture {
    final Heap heap;
    final ObjectStore objects;
    private final Root keys;

    Fixture(CollectorKind collector, int keyCount) {
      heap = collector.newHeap(HeapOptions.DEFAULT);
      objects = new ObjectStore(heap, new Tables(heap, new CountingKeys(heap)));
      keys = TestHeaps.hold(heap, heap.newVector(keyCount));
      for (int i = 0; i < keyCount; i++) {
        int key = heap.newSymbol(Boxes.newString(heap, "k" + i));
        heap.setElement(keys.get(), i, key);
      }
    }

    int key(int number) {
      return heap.element(keys.get(), number);
    }

    /** An object in which each of these keys has its number as its value. */
    Root object(int... numbers) {
      Root object = TestHeaps.hold(heap, objects.newObject(Word.NIL));
      for (int number : numbers) {
        objects.set(object.get(), key(number), Word.fixnum(number));
      }
      return object;
    }

    int layout(Root object) {
      return heap.slot(object.get(), Format.OBJECT_LAYOUT);
    }

    int map(Root object) {
      return heap.slot(layout(object), Format.LAYOUT_MAP);
    }

    long liveBytes() {
      heap.collect();
      return heap.usedBytes();
    }

    long allocatedBytes() {
      return heap.monitor.allocatedBytes(heap);
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void objectsWithTheSameKeysShareAMapAcrossCollections(CollectorKind collector) {
    Fixture f = new Fixture(collector, 3);
    f.heap.setStress(1);
    Root first = f.object(0, 1, 2);
    f.heap.collect();
    Root second = f.object(0, 1, 2);
    Root reordered = f.object(1, 0, 2);
    assertThat(f.map(second)).isEqualTo(f.map(first)).isNotEqualTo(f.map(reordered));
    assertThat(f.layout(second)).isNotEqualTo(f.layout(first));
  }

  @Test
  void aShapeKeepsItsNumberThroughDeathAndDeletion() {
    Fixture f = new Fixture(CollectorKind.FUSUMA, 3);
    Root object = f.object(0, 2);
    int shape = f.objects.shape(object.get());
    object.set(Word.NIL);
    f.heap.collect();
    Root dictionary = f.object(0, 1, 2);
    f.objects.delete(dictionary.get(), f.key(1));
    assertThat(f.objects.shape(dictionary.get())).isEqualTo(shape);
    assertThat(f.objects.shape(f.object(0, 2).get())).isEqualTo(shape);
    assertThat(f.objects.shape(f.object(2, 0).get())).isNotEqualTo(shape);
  }

  @Test
  void learnsSlotCountsAndForgetsAnOddOne() {
    Fixture f = new Fixture(CollectorKind.FUSUMA, 9);
    assertThat(PropertyPlaces.overflow(f.heap, f.object(0, 1, 2).get())).isNotEqualTo(Word.NIL);
    Root taught = f.object(0, 1, 2);
    assertThat(PropertyPlaces.overflow(f.heap, taught.get())).isEqualTo(Word.NIL);
    f.object(0, 1, 2, 3, 4, 5, 6, 7, 8);
    for (int i = 0; i < 40; i++) {
      f.object(0, 1, 2);
    }
    Root later = f.object(0, 1, 2);
    assertThat(f.layout(later)).isEqualTo(f.layout(taught));
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void oneCollectionTakesDeadShapesWithTheirKeysAndTransitions(CollectorKind collector) {
    Fixture f = new Fixture(collector, 2);
    Root survivor = f.object(0);
    PropertyCache cache = f.objects.newCache();
    long before = f.liveBytes();
    int base = f.heap.roots.top;
    Set<Integer> shapes = new HashSet<>();
    for (int i = 0; i < 3000; i++) {
      Root object = f.object();
      int key = f.heap.newSymbol(Boxes.newString(f.heap, "g" + i));
      cache.set(object.get(), key, Word.T);
      cache.set(object.get(), f.key(1), Word.T);
      cache.get(object.get(), f.key(1));
      shapes.add(f.objects.shape(object.get()));
    }
    f.heap.roots.top = base;
    assertThat(shapes).hasSize(3000);
    assertThat(f.liveBytes() - before).isLessThan(256);
    assertThat(f.map(f.object(0))).isEqualTo(f.map(survivor));
  }

  @ParameterizedTest
  @EnumSource(names = {"MORRIS", "FUSUMA", "BAKER", "GENERATIONAL"})
  void veryManyKeysAndDeletionsCostLinearSpace(CollectorKind collector) {
    int count = 100_000;
    Fixture f = new Fixture(collector, count);
    Root object = f.object();
    long live = f.liveBytes();
    long allocated = f.allocatedBytes();
    for (int i = 0; i < count; i++) {
      f.objects.set(object.get(), f.key(i), Word.fixnum(i));
    }
    for (int i = 0; i < count; i++) {
      assertEquals(Word.fixnum(i), f.objects.get(object.get(), f.key(i)));
      f.objects.delete(object.get(), f.key(i));
    }
    assertThat(f.allocatedBytes() - allocated).isLessThan(128L * count);
    assertThat(f.liveBytes() - live).isLessThan(1024);
  }

  @Test
  void aCacheFollowsChangesToThePrototypeChain() {
    Fixture f = new Fixture(CollectorKind.MORRIS, 2);
    Root grandparent = f.object(0);
    Root parent = TestHeaps.hold(f.heap, f.objects.newObject(grandparent.get()));
    Root child = TestHeaps.hold(f.heap, f.objects.newObject(parent.get()));
    PropertyCache cache = f.objects.newCache();
    assertThat(cache.get(child.get(), f.key(0))).isEqualTo(Word.fixnum(0));
    f.objects.set(parent.get(), f.key(0), Word.T);
    assertThat(cache.get(child.get(), f.key(0))).isEqualTo(Word.T);
    assertThat(cache.get(child.get(), f.key(1))).isEqualTo(Word.NIL);
    cache.set(child.get(), f.key(0), Word.fixnum(5));
    assertThat(cache.get(parent.get(), f.key(0))).isEqualTo(Word.T);
    f.objects.delete(child.get(), f.key(0));
    f.objects.delete(parent.get(), f.key(0));
    assertThat(cache.get(child.get(), f.key(0))).isEqualTo(Word.fixnum(0));
  }
}
