package utilisp.gc.collector.cheney;

import static utilisp.gc.Format.CONS_FIELDS;
import static utilisp.gc.Format.SYMBOL_FIELDS;
import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import utilisp.gc.Word;
import utilisp.gc.copy.CheneyScan;
import utilisp.gc.copy.ToSpace;
import utilisp.gc.heap.utilisp.Bounds;
import utilisp.gc.heap.utilisp.Header;
import utilisp.gc.heap.utilisp.UtilispObjects;
import utilisp.gc.weak.WeakPhases;

/**
 * One flip. An object's address is its type, so each region is copied to the same region of the
 * other half and has scan and free pointers of its own. Symbols and lists grow downward: theirs
 * count words from the region's end.
 *
 * <p>A copied object has the low bit of its first word set. The forwarding pointer is the rest of
 * that word or, among the others, the size word: references must still find a vector's tag.
 */
final class RegionCopy extends CheneyScan {
  private static final int FORWARDED = 1;

  private final UtilispObjects objects;
  private final int[] memory;

  private final Bounds from;
  private final ToSpace symbols;
  private final ToSpace others;
  private final ToSpace lists;
  private final int symbolsEnd;
  private final int listsEnd;

  private RegionCopy(
      UtilispObjects heap, int distance, ToSpace symbols, ToSpace others, ToSpace lists) {
    super(heap, heap.weakPhases, symbols, others, lists);
    this.objects = heap;
    this.memory = heap.memory();

    this.from = heap.bounds();
    this.symbols = symbols;
    this.others = others;
    this.lists = lists;
    symbolsEnd = from.symbolsEnd() + distance;
    listsEnd = from.listsEnd() + distance;
    others.startAt(symbolsEnd);
  }

  /** Copies all that is reachable to the other half, and says where it lies. */
  static Bounds flip(UtilispObjects heap, int halfWords) {
    boolean inLowerHalf = heap.bounds().listsEnd() <= Word.FIXED_WORDS + halfWords;
    int distance = inLowerHalf ? halfWords : -halfWords;
    return new RegionCopy(heap, distance, new ToSpace(), new ToSpace(), new ToSpace()).run();
  }

  private Bounds run() {
    copyReachable();
    return new Bounds(
        symbolsEnd - symbols.free, symbolsEnd, others.free, listsEnd - lists.free, listsEnd);
  }

  @Override
  public int trace(int pointer) {
    if (!isInFromSpace(pointer)) {
      return pointer;
    }
    int address = address(pointer);
    if (address >= from.listsStart()) {
      return copyCell(address, lists, listsEnd, CONS_FIELDS);
    }
    if (address < from.symbolsEnd()) {
      return copyCell(address, symbols, symbolsEnd, SYMBOL_FIELDS);
    }
    int object = objects.vectors().objectAt(address);
    return copyOther(object) + pointer(address - object);
  }

  private int copyCell(int address, ToSpace space, int spaceEnd, int words) {
    int first = memory[address];
    if ((first & FORWARDED) != 0) {
      return first - FORWARDED;
    }
    int copy = spaceEnd - space.take(words) - words;
    memory[copy] = WeakPhases.isAwaited(first) ? weak.wake(address) : first;
    for (int field = 1; field < words; field++) {
      memory[copy + field] = memory[address + field];
    }
    memory[address] = pointer(copy) | FORWARDED;
    return pointer(copy);
  }

  private int copyOther(int object) {
    int tag = memory[object];
    int size = memory[object + Header.SIZE];
    if ((tag & FORWARDED) != 0) {
      return size;
    }
    if (WeakPhases.isAwaited(size)) {
      size = weak.wake(object + Header.SIZE);
    }
    int words = Header.objectWords(tag, size);
    int copy = others.take(words);
    System.arraycopy(memory, object, memory, copy, words);
    if (tag == Header.VECTOR) {
      objects.vectors().add(copy, words);
    }
    memory[object] = tag | FORWARDED;
    memory[object + Header.SIZE] = pointer(copy);
    return pointer(copy);
  }

  @Override
  protected int scanObject(ToSpace space, int position) {
    if (space == lists) {
      return scanCell(listsEnd, position, CONS_FIELDS);
    }
    return space == symbols ? scanCell(symbolsEnd, position, SYMBOL_FIELDS) : scanOther(position);
  }

  private int scanCell(int spaceEnd, int depth, int words) {
    forwardSlots(spaceEnd - depth - words, spaceEnd - depth);
    return depth + words;
  }

  private int scanOther(int object) {
    int tag = memory[object];
    int size = memory[object + Header.SIZE];
    int first = object + Header.WORDS;
    int end = object + Header.objectWords(tag, size);
    if (Header.isWeak(tag)) {
      weak.discover(pointer(object), Header.kind(tag));
    } else if (Header.hasSlots(tag, size)) {
      forwardSlots(first, first + 1);
      forwardSlots(first + 1 + Header.rawWords(tag, size), end);
    }
    return end;
  }

  @Override
  public int anchor(int pointer) {
    return objects.anchor(pointer);
  }

  @Override
  public boolean isReached(int pointer) {
    return !isInFromSpace(pointer) || (memory[address(objects.objectOf(pointer))] & FORWARDED) != 0;
  }

  private boolean isInFromSpace(int pointer) {
    return pointer >= pointer(from.symbolsStart()) && pointer < pointer(from.listsEnd());
  }
}
