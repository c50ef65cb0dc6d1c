package utilisp.gc.heap.utilisp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.fixnum;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.Boxes;
import utilisp.gc.CollectorKind;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Rows.Row;

/** The shapes of data that are hard for a collector without work space. */
class ShapesTest {
  private static final int MIB = 1 << 20;

  @ParameterizedTest
  @MethodSource(Rows.ALL)
  void listAMillionDeepInItsCars(Row row) {
    int depth = 1_000_000;
    Heap heap = row.newFixedHeap(18L * MIB * row.spaces());
    Root list = heap.openScope().hold(NIL);
    for (int i = 0; i < depth; i++) {
      heap.cons(NIL, NIL);
      list.set(heap.cons(list.get(), fixnum(i)));
    }
    heap.collect();

    int cons = list.get();
    for (int i = depth - 1; i >= 0; i--, cons = heap.car(cons)) {
      assertEquals(fixnum(i), heap.cdr(cons));
    }
    assertThat(cons).isEqualTo(NIL);
    assertThat(heap.usedBytes()).isEqualTo(8L * depth);
  }

  @ParameterizedTest
  @MethodSource(Rows.ALL)
  void cycleThroughAllThreeRegionsLivesAndDiesWhole(Row row) {
    Heap heap = row.newFixedHeap(MIB);
    heap.newSymbol(heap.cons(heap.newVector(1), NIL));
    int symbol = heap.newSymbol(NIL);
    int vector = heap.newVector(2);
    int cons = heap.cons(symbol, NIL);
    heap.setCdr(cons, cons);
    heap.setValue(symbol, heap.reference(vector, 1));
    heap.setElement(vector, 0, vector);
    heap.setElement(vector, 1, cons);
    heap.push(cons);
    heap.collect();

    int moved = heap.pop();
    int reference = heap.value(heap.car(moved));
    assertThat(moved)
        .isNotEqualTo(cons)
        .isEqualTo(heap.cdr(moved))
        .isEqualTo(heap.deref(reference));
    assertThat(heap.element(heap.referredVector(reference), 0))
        .isEqualTo(heap.referredVector(reference));
    heap.collect();
    assertThat(heap.usedBytes()).isZero();
  }

  @ParameterizedTest
  @MethodSource(Rows.ALL)
  void vectorKeptByAHundredThousandReferences(Row row) {
    int length = 100_000;
    Heap heap = row.newFixedHeap(4 * MIB);
    heap.newVector(3);
    int vector = heap.newVector(length);
    int references = NIL;
    for (int i = length - 1; i >= 0; i--) {
      heap.setElement(vector, i, fixnum(i));
      references = heap.cons(heap.reference(vector, i), references);
    }
    heap.push(references);
    heap.collect();

    references = heap.pop();
    int moved = heap.referredVector(heap.car(references));
    assertThat(moved).isNotEqualTo(vector);
    for (int i = 0; i < length; i++, references = heap.cdr(references)) {
      assertEquals(heap.reference(moved, i), heap.car(references));
      assertEquals(i, heap.referredIndex(heap.car(references)));
      assertEquals(fixnum(i), heap.deref(heap.car(references)));
    }
  }

  /** A search that went back further than one card would stop at a planted tag. */
  @Test
  void findingAVectorReadsOneCardAtMost() {
    int[] memory = new int[100_000];
    VectorIndex index = new VectorIndex(memory);
    memory[21] = Header.VECTOR;
    index.add(21, memory.length - 21);
    for (int cell = 21; cell < memory.length; cell++) {
      if (cell > 200) {
        memory[cell - 128] = Header.VECTOR;
      }
      assertEquals(21, index.objectAt(cell));
    }
  }

  @ParameterizedTest
  @MethodSource(Rows.ALL)
  void rawWordsThatLookLikeTagsOrPointersStayAsTheyAre(Row row) {
    int[] raws = {Header.VECTOR, Header.GARBAGE, -1, Word.BOUND_TAG | 64, 1 << 16 | 3};
    Heap heap = row.newFixedHeap(MIB);
    Boxes.newString(heap, "garbage");
    heap.cons(NIL, NIL);
    int map = heap.allocate(Kind.PROPERTY_MAP, 1);
    heap.setSlot(map, Format.MAP_SPECIAL_COUNT, fixnum(raws.length));
    int layout = heap.allocate(Kind.LAYOUT, 3);
    heap.setSlot(layout, Format.LAYOUT_MAP, map);
    heap.setSlot(layout, Format.LAYOUT_IN_OBJECT_COUNT, fixnum(raws.length + 1));
    int object = heap.newObject(layout);
    int code = heap.allocate(Kind.CODE, Format.CODE_FIRST_QUOTE + 1);
    int slot = Format.OBJECT_FIRST_CELL + raws.length;
    for (int i = 0; i < raws.length; i++) {
      heap.setRaw(object, Format.OBJECT_FIRST_CELL + i, raws[i]);
    }
    heap.setSlot(object, slot, code);
    heap.setRaw(code, Format.CODE_ENTRY, Header.VECTOR | 3);
    heap.setSlot(code, Format.CODE_FIRST_QUOTE, heap.cons(object, NIL));
    heap.push(object);
    heap.collect();

    object = heap.pop();
    code = heap.slot(object, slot);
    for (int i = 0; i < raws.length; i++) {
      assertThat(heap.raw(object, Format.OBJECT_FIRST_CELL + i)).isEqualTo(raws[i]);
    }
    assertThat(heap.raw(code, Format.CODE_ENTRY)).isEqualTo(Header.VECTOR | 3);
    assertThat(heap.car(heap.slot(code, Format.CODE_FIRST_QUOTE))).isEqualTo(object);
    assertThat(heap.kindOf(heap.slot(object, Format.OBJECT_LAYOUT))).isEqualTo(Kind.LAYOUT);
  }

  /** Pass 1 has room for 25 bits of size in the tag, and puts the rest beside the new address. */
  @Test
  void objectTooLargeForThePackedTag() {
    int words = (1 << Header.SPARE_BITS) + 5;
    Heap heap = CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT.withSizes(140 * MIB, 140 * MIB));
    heap.newVector(1);
    heap.push(heap.allocate(Kind.STRING, words));
    heap.push(Boxes.newString(heap, "after"));
    heap.collect();

    assertThat(Boxes.text(heap, heap.pop())).isEqualTo("after");
    assertThat(heap.payloadWords(heap.pop())).isEqualTo(words);
  }
}
