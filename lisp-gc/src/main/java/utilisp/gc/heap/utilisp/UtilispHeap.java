package utilisp.gc.heap.utilisp;

import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.DirectAccess;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.driver.Collector;

/**
 * The {@code utilisp} heap, which allocates by moving a bound. Conses and others are cut from the
 * two ends of one gap, and take the slow path when that would leave less than the reserve.
 */
public class UtilispHeap extends UtilispObjects {
  private static final int CONS_STEP = Format.CONS_FIELDS << Word.LOW_BITS;
  private static final int FLONUM_WORDS = Header.WORDS + Format.FLONUM_FIELDS;
  private static final int FLONUM_STEP = FLONUM_WORDS << Word.LOW_BITS;
  private static final int FLONUM_TAG = Header.tag(Kind.FLONUM);

  /** Two roots for the arguments of an allocator that collects. */
  private final int[] held = roots.newBlock("allocator", 2).words;

  private final UtilispCollector collector;

  /** The lowest address for a symbol, and the headroom that the gap must keep. */
  private int floor;

  private int heldWords;

  /** The headroom, or under stress more than the gap, which closes the fast paths. */
  private int reserve;

  /** A pointer to where the reserve ends: the lowest cons that the fast path may make. */
  private int consLimit;

  UtilispHeap(HeapOptions options, GcMonitor monitor, UtilispCollector collector) {
    super(options, monitor, collector);
    this.collector = collector;
    initSymbol(address(Word.NIL), Word.NIL, Word.NIL);
    initSymbol(address(Word.T), Word.T, Word.NIL);
  }

  /** A subclass has checks in its accessors. */
  @Override
  protected final @Nullable DirectAccess bareLayout() {
    return getClass() == UtilispHeap.class ? new BareLayout() : null;
  }

  /** As {@link Collector#take}. */
  final int take(Kind kind, int words) {
    if (kind == Kind.SYMBOL) {
      if (symbolsStart - words < floor) {
        return Collector.NO_ROOM;
      }
      symbolsStart -= words;
      return symbolsStart;
    }
    if (words > gapWords() - heldWords) {
      return Collector.NO_ROOM;
    }
    if (kind == Kind.CONS) {
      lowestCons -= CONS_STEP;
      return address(lowestCons);
    }
    return takeOther(words);
  }

  private int takeOther(int words) {
    int object = othersEnd;
    othersEnd = object + words;
    setConsLimit();
    return object;
  }

  /** Must follow every change of bounds. */
  final void setRoom(int lowestSymbol, int gapToHold) {
    floor = lowestSymbol;
    heldWords = gapToHold;
    stressChanged();
  }

  @Override
  protected final void stressChanged() {
    reserve = stress() > 0 ? memory.length : heldWords;
    setConsLimit();
  }

  private void setConsLimit() {
    consLimit = pointer(Math.min(othersEnd + reserve, listsEnd));
  }

  final int gapWords() {
    return address(lowestCons) - othersEnd;
  }

  @Override
  public int cons(int car, int cdr) {
    return roomAfterConses(1) >= 0 ? consInRoom(car, cdr) : consSlowly(car, cdr);
  }

  @Override
  public final int roomAfterConses(int count) {
    return lowestCons - count * CONS_STEP - consLimit;
  }

  @Override
  public int consInRoom(int car, int cdr) {
    int cons = lowestCons - CONS_STEP;
    lowestCons = cons;
    int address = cons >>> Word.LOW_BITS;
    memory[address + Format.CDR] = cdr;
    memory[address + Format.CAR] = car;
    return cons;
  }

  private int consSlowly(int car, int cdr) {
    held[0] = car;
    held[1] = cdr;
    try {
      int cons = driver.allocate(Kind.CONS, Format.CONS_FIELDS);
      memory[cons + Format.CAR] = held[0];
      memory[cons + Format.CDR] = held[1];
      return pointer(cons);
    } finally {
      Arrays.fill(held, Word.NIL);
    }
  }

  @Override
  public int newSymbol(int name) {
    held[0] = name;
    try {
      int symbol = driver.allocate(Kind.SYMBOL, Format.SYMBOL_FIELDS);
      initSymbol(symbol, Word.UNBOUND, held[0]);
      return pointer(symbol);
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
    int vector = newOther(Kind.VECTOR, length, 0);
    vectors.add(address(vector), Header.WORDS + length);
    return vector;
  }

  @Override
  public final int allocate(Kind kind, int payloadWords) {
    // A stream's handle and a code piece's entry each follow the name.
    int rawWords = kind == Kind.STREAM || kind == Kind.CODE ? 1 : 0;
    return newOther(kind, payloadWords, rawWords);
  }

  @Override
  public final int flonumInRoom(long bits) {
    if (lowestCons - FLONUM_STEP < consLimit) {
      return Word.NIL;
    }
    int flonum = othersEnd;
    othersEnd = flonum + FLONUM_WORDS;
    consLimit += FLONUM_STEP;
    int[] block = memory;
    block[flonum + Header.WORDS + Format.FLONUM_LOW] = (int) bits;
    block[flonum + Header.WORDS + Format.FLONUM_HIGH] = (int) (bits >>> Integer.SIZE);
    block[flonum + Header.SIZE] = Format.FLONUM_FIELDS;
    block[flonum] = FLONUM_TAG;
    return flonum << Word.LOW_BITS;
  }

  @Override
  public final int newObject(int layout) {
    int cells = Word.fixnumValue(slot(layout, Format.LAYOUT_IN_OBJECT_COUNT));
    int raw = Word.fixnumValue(slot(slot(layout, Format.LAYOUT_MAP), Format.MAP_SPECIAL_COUNT));
    held[0] = layout;
    try {
      int object = newOther(Kind.OBJECT, Format.OBJECT_FIXED_FIELDS + cells, raw);
      setSlot(object, Format.OBJECT_LAYOUT, held[0]);
      return object;
    } finally {
      held[0] = Word.NIL;
    }
  }

  private int newOther(Kind kind, int payloadWords, int rawWords) {
    int tag = Header.tag(kind);
    if (!Header.fits(tag, payloadWords, rawWords)) {
      throw exhausted(Header.WORDS + Integer.toUnsignedLong(payloadWords));
    }
    int words = Header.WORDS + payloadWords;
    int object = words > gapWords() - reserve ? driver.allocate(kind, words) : takeOther(words);
    int[] block = memory;
    block[object] = tag;
    block[object + Header.SIZE] = Header.size(payloadWords, rawWords);
    for (int cell = object + Header.WORDS; cell < object + words; cell++) {
      block[cell] = Word.NIL;
    }
    return pointer(object);
  }

  @Override
  public final List<Region> regions() {
    return collector.space.regions();
  }

  private static final class BareLayout implements DirectAccess {
    @Override
    public int tag(Kind kind) {
      return Header.tag(kind);
    }

    @Override
    public int payloadOffset() {
      return Header.WORDS;
    }

    @Override
    public int lengthOffset() {
      return Header.SIZE;
    }
  }
}
