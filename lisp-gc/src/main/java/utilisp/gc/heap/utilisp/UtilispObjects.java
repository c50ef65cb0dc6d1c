package utilisp.gc.heap.utilisp;

import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.driver.Collector;
import utilisp.gc.driver.ManagedHeap;

/**
 * How the objects of the composite-tag heap are typed and laid out.
 *
 * <p>The regions lie in the order of {@link Bounds}. Lists come last and fixnums are negative, so
 * one comparison tells a cons, and one a symbol. The two bounds that they need are kept as
 * pointers.
 */
public abstract class UtilispObjects extends ManagedHeap {
  private static final int FIRST_MOVABLE = Word.FIXED_WORDS << Word.LOW_BITS;

  int symbolsStart;
  int firstOther;
  int othersEnd;
  int lowestCons;
  int listsEnd;
  final VectorIndex vectors = new VectorIndex(memory);

  UtilispObjects(HeapOptions options, GcMonitor monitor, Collector collector) {
    super(options, monitor, collector);
  }

  /** Whether a word is a pointer, but not to {@code nil} or {@code t}. Its low bits may be set. */
  public static boolean isMovable(int word) {
    return word >= FIRST_MOVABLE && word < Word.OBJECT_TAG;
  }

  public final Bounds bounds() {
    return new Bounds(symbolsStart, address(firstOther), othersEnd, address(lowestCons), listsEnd);
  }

  @Override
  protected final void replaceMemory(int[] replacement) {
    super.replaceMemory(replacement);
    vectors.setMemory(replacement);
  }

  final void setBounds(Bounds bounds) {
    symbolsStart = bounds.symbolsStart();
    firstOther = pointer(bounds.othersStart());
    othersEnd = bounds.othersEnd();
    lowestCons = pointer(bounds.listsStart());
    listsEnd = bounds.listsEnd();
  }

  public final VectorIndex vectors() {
    return vectors;
  }

  @Override
  protected int fields(int consOrSymbol) {
    return address(consOrSymbol);
  }

  @Override
  public int payload(int object) {
    return address(object) + Header.WORDS;
  }

  @Override
  protected final int elements(int vector) {
    return payload(vector);
  }

  @Override
  public boolean isCons(int value) {
    return value >= lowestCons;
  }

  @Override
  public boolean isSymbol(int value) {
    return value >= 0 && value < firstOther;
  }

  /** Needs no test of the region: a symbol, a cons and a reference all lead to a slot. */
  @Override
  public boolean is(Kind kind, int value) {
    return Word.isPointer(value) && memory[address(value)] == Header.tag(kind);
  }

  @Override
  public final Kind kindOf(int value) {
    if (isCons(value)) {
      return Kind.CONS;
    }
    if (value < firstOther) {
      return value < 0 ? Kind.FIXNUM : Kind.SYMBOL;
    }
    int first = memory[address(value)];
    return Word.isObjectTag(first) ? Header.kind(first) : Kind.REFERENCE;
  }

  @Override
  public int vectorLength(int vector) {
    return memory[address(vector) + Header.SIZE];
  }

  @Override
  public int payloadWords(int object) {
    return Header.payloadWords(memory[address(object)], memory[address(object) + Header.SIZE]);
  }

  @Override
  public final int reference(int vector, int index) {
    return pointer(elements(vector) + index);
  }

  @Override
  public int referredVector(int reference) {
    return pointer(vectors.objectAt(address(reference)));
  }

  @Override
  public final int referredIndex(int reference) {
    return address(reference) - elements(referredVector(reference));
  }

  @Override
  public int deref(int reference) {
    return memory[address(reference)];
  }

  @Override
  public void setReferent(int reference, int value) {
    memory[address(reference)] = value;
  }

  @Override
  public final long usedBytes() {
    return (long) (othersEnd - symbolsStart + listsEnd - address(lowestCons)) * Word.BYTES;
  }

  @Override
  public final int objectOf(int pointer) {
    return isOther(pointer) ? referredVector(pointer) : pointer;
  }

  private boolean isOther(int pointer) {
    return pointer >= firstOther && pointer < pointer(othersEnd);
  }

  /**
   * The word that ephemerons may displace while they wait for an object. Among the others it is the
   * size word, so that a reference can still find its vector's tag.
   */
  public final int anchor(int pointer) {
    return isOther(pointer) ? vectors.objectAt(address(pointer)) + Header.SIZE : address(pointer);
  }

  @Override
  public final int sizeInWords(int object) {
    if (isCons(object)) {
      return Format.CONS_FIELDS;
    }
    return isSymbol(object) ? Format.SYMBOL_FIELDS : Header.WORDS + payloadWords(object);
  }

  @Override
  public final void forEachObject(IntConsumer action) {
    action.accept(Word.NIL);
    action.accept(Word.T);
    forEachObjectIn(symbolsStart, othersEnd, action);
    forEachObjectIn(address(lowestCons), listsEnd, action);
  }

  private void forEachObjectIn(int start, int end, IntConsumer action) {
    for (int at = start; at < end; at += sizeInWords(pointer(at))) {
      action.accept(pointer(at));
    }
  }

  @Override
  public final void forEachSlot(int object, IntConsumer action) {
    int cell = address(object);
    int end = cell + sizeInWords(object);
    if (!isCons(object) && !isSymbol(object)) {
      int tag = memory[cell];
      int size = memory[cell + Header.SIZE];
      if (!Header.hasSlots(tag, size)) {
        return;
      }
      action.accept(cell + Header.WORDS);
      cell += Header.WORDS + 1 + Header.rawWords(tag, size);
    }
    for (; cell < end; cell++) {
      action.accept(cell);
    }
  }

  /** Gives the address of each field of {@code nil} and {@code t}, which are roots. */
  final void forEachFixedSlot(IntConsumer action) {
    forEachSlot(Word.NIL, action);
    forEachSlot(Word.T, action);
  }

  @Override
  public final void checkStructure(Faults faults) {
    new StructureCheck(this, faults).run();
  }
}
