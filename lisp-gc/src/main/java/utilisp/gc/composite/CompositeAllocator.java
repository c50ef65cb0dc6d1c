package utilisp.gc.composite;

import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import java.util.Arrays;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.policy.HeapSizing;

/**
 * Allocation, by moving a bound. Conses and others are cut from the two ends of one gap, and take
 * the slow path when that would leave less than the reserve.
 */
public abstract class CompositeAllocator extends CompositeObjects {
  private static final int CONS_STEP = Format.CONS_FIELDS << Word.LOW_BITS;

  /** Two roots for the arguments of an allocator that collects. */
  private final int[] held = roots.newBlock("allocator", 2).words;

  private int reserve;

  /** A pointer to where the reserve ends: the lowest cons that the fast path may make. */
  private int consLimit;

  CompositeAllocator(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    VectorIndex first = VectorIndex.tryFor(HeapSizing.tryArray(options.initialWords()));
    if (first == null) {
      throw exhausted(options.initialWords());
    }
    setMemory(first);
    initSymbol(address(Word.NIL), Word.NIL, Word.NIL);
    initSymbol(address(Word.T), Word.T, Word.NIL);
  }

  /** The slow path: returns when there is room for a symbol, or for so many words in the gap. */
  abstract void makeRoom(int symbolWords, int words);

  /** Must follow every change of bounds. A reserve larger than the gap closes the fast paths. */
  final void setReserve(int words) {
    reserve = words;
    setConsLimit();
  }

  private void setConsLimit() {
    consLimit = pointer(Math.min(othersEnd + reserve, listsEnd));
  }

  final int gapWords() {
    return address(lowestCons) - othersEnd;
  }

  @Override
  public final int cons(int car, int cdr) {
    return roomAfterConses(1) >= 0 ? consInRoom(car, cdr) : consSlowly(car, cdr);
  }

  @Override
  public final int roomAfterConses(int count) {
    return lowestCons - count * CONS_STEP - consLimit;
  }

  @Override
  public final int consInRoom(int car, int cdr) {
    int cons = lowestCons - CONS_STEP;
    lowestCons = cons;
    memory[address(cons) + Format.CDR] = cdr;
    memory[address(cons) + Format.CAR] = car;
    return cons;
  }

  private int consSlowly(int car, int cdr) {
    held[0] = car;
    held[1] = cdr;
    try {
      makeRoom(0, Format.CONS_FIELDS);
      return consInRoom(held[0], held[1]);
    } finally {
      Arrays.fill(held, Word.NIL);
    }
  }

  @Override
  public final int newSymbol(int name) {
    held[0] = name;
    try {
      makeRoom(Format.SYMBOL_FIELDS, 0);
      symbolsStart -= Format.SYMBOL_FIELDS;
      initSymbol(symbolsStart, Word.UNBOUND, held[0]);
      return pointer(symbolsStart);
    } finally {
      held[0] = Word.NIL;
    }
  }

  private void initSymbol(int address, int value, int name) {
    memory[address + Format.SYMBOL_VALUE] = value;
    memory[address + Format.SYMBOL_DEFINITION] = Word.UNBOUND;
    memory[address + Format.SYMBOL_PLIST] = Word.NIL;
    memory[address + Format.SYMBOL_NAME] = name;
  }

  @Override
  public final int newVector(int length) {
    int vector = newOther(Header.VECTOR, length, 0);
    vectors.add(address(vector), Header.WORDS + length);
    return vector;
  }

  @Override
  public final int allocate(Kind kind, int payloadWords) {
    // A stream's handle and a code piece's entry each follow the name.
    int rawWords = kind == Kind.STREAM || kind == Kind.CODE ? 1 : 0;
    return newOther(Header.tag(kind), payloadWords, rawWords);
  }

  @Override
  public final int newObject(int layout) {
    int cells = Word.fixnumValue(slot(layout, Format.LAYOUT_IN_OBJECT_COUNT));
    int raw = Word.fixnumValue(slot(slot(layout, Format.LAYOUT_MAP), Format.MAP_SPECIAL_COUNT));
    held[0] = layout;
    try {
      int object = newOther(Header.tag(Kind.OBJECT), Format.OBJECT_FIXED_FIELDS + cells, raw);
      setSlot(object, Format.OBJECT_LAYOUT, held[0]);
      return object;
    } finally {
      held[0] = Word.NIL;
    }
  }

  private int newOther(int tag, int payloadWords, int rawWords) {
    if (!Header.fits(tag, payloadWords, rawWords)) {
      throw exhausted(Header.WORDS + Integer.toUnsignedLong(payloadWords));
    }
    int words = Header.WORDS + payloadWords;
    if (words > gapWords() - reserve) {
      makeRoom(0, words);
    }
    int object = othersEnd;
    othersEnd = object + words;
    setConsLimit();
    memory[object] = tag;
    memory[object + Header.SIZE] = Header.size(payloadWords, rawWords);
    Arrays.fill(memory, object + Header.WORDS, object + words, Word.NIL);
    return pointer(object);
  }
}
