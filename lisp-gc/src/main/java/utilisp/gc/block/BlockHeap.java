package utilisp.gc.block;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import utilisp.gc.Cause;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.policy.HeapSizing;
import utilisp.gc.policy.StressCountdown;
import utilisp.gc.weak.WeakPhases;

/**
 * The {@code fusuma} heap without a collector: accessors, and allocation up to the point where room
 * must be found. A collector extends it, and says where objects go and how room is made.
 *
 * <p>Ordinary objects are cut from the window between {@link #free} and {@link #limit()}, which the
 * collector places. Those that do not fit there, all meta-objects, and everything under stress take
 * the slow path: {@link #take}, and if that fails {@link #makeRoom} and {@link #take} again. The
 * fields of an object from the slow path are written by {@link #store}, so it may lie anywhere.
 */
public abstract class BlockHeap extends Heap {
  /** What {@link #take} returns when it has no room. */
  protected static final int NO_ROOM = -1;

  private static final int CONS_WORDS = 1 + Format.CONS_FIELDS;
  private static final int CONS_HEADER = Header.of(Kind.CONS, CONS_WORDS);

  public final ObjectModel model = new ObjectModel(trailerWords());
  public final WeakPhases weakPhases = new WeakPhases(this);
  protected final HeapSizing sizing;

  /** The next address of the allocation window. */
  protected int free = Word.FIXED_WORDS;

  private int limit;

  /** The limit, or 0 under stress, so that the fast path needs no other test. */
  private int fastLimit;

  private final StressCountdown countdown = new StressCountdown();
  private final References references = new References(this);

  /** Makes the block and its two fixed symbols. The window is empty. */
  protected BlockHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    sizing = new HeapSizing(options);
    memory = new int[options.initialWords()];
    for (int symbol : new int[] {Word.NIL, Word.T}) {
      int words = (int) model.wordsFor(Format.SYMBOL_FIELDS);
      Header.write(memory, Word.address(symbol), Kind.SYMBOL, words);
      memory[fields(symbol) + Format.SYMBOL_VALUE] = symbol;
      memory[fields(symbol) + Format.SYMBOL_DEFINITION] = Word.UNBOUND;
    }
  }

  // What a collector supplies

  /**
   * Collects, and grows if need be, so that {@link #take} can find the words that are wanted.
   *
   * @return false if the heap is to count as full
   */
  protected abstract boolean makeRoom(Cause cause, Kind kind, int words);

  /** Where the objects are, in address order, leaving out {@code nil} and {@code t}. */
  public abstract List<Span> spans();

  /** The address of room for an object, or {@link #NO_ROOM}. By default it is from the window. */
  protected int take(Kind kind, int words) {
    if (words > limit - free) {
      return NO_ROOM;
    }
    free += words;
    return free - words;
  }

  /** Words that the collector keeps at the end of every object. It must be a constant. */
  protected int trailerWords() {
    return 0;
  }

  /** The header of an object, which an incremental collector may have put elsewhere. */
  protected int header(int address) {
    return memory[address];
  }

  /** Where the window ends. */
  protected final int limit() {
    return limit;
  }

  protected final void setLimit(int limit) {
    this.limit = limit;
    fastLimit = countdown.isOn() ? 0 : limit;
  }

  /** Under stress, overwrites space that objects have left. */
  protected final void poison(int start, int end) {
    if (countdown.isOn() && start < end) {
      Arrays.fill(memory, start, end, Word.POISON);
    }
  }

  // Allocation

  @Override
  public final int cons(int car, int cdr) {
    return roomAfterConses(1) >= 0 ? consInRoom(car, cdr) : consSlowly(car, cdr);
  }

  @Override
  public final int roomAfterConses(int count) {
    return fastLimit - free - count * (CONS_WORDS + trailerWords());
  }

  @Override
  public final int consInRoom(int car, int cdr) {
    int address = free;
    free = address + CONS_WORDS + trailerWords();
    int[] block = memory;
    block[address] = CONS_HEADER + trailerWords();
    block[address + 1 + Format.CAR] = car;
    block[address + 1 + Format.CDR] = cdr;
    return Word.pointer(address) | Pointer.CONS;
  }

  private int consSlowly(int car, int cdr) {
    int cons = allocateWith(Kind.CONS, Format.CONS_FIELDS, car, cdr);
    store(cons, fields(cons) + Format.CAR, roots.stack[roots.top]);
    store(cons, fields(cons) + Format.CDR, roots.stack[roots.top + 1]);
    return cons;
  }

  @Override
  public final int newSymbol(int name) {
    int symbol = allocateWith(Kind.SYMBOL, Format.SYMBOL_FIELDS, name, Word.NIL);
    store(symbol, fields(symbol) + Format.SYMBOL_VALUE, Word.UNBOUND);
    store(symbol, fields(symbol) + Format.SYMBOL_DEFINITION, Word.UNBOUND);
    store(symbol, fields(symbol) + Format.SYMBOL_NAME, roots.stack[roots.top]);
    return symbol;
  }

  @Override
  public final int newObject(int layout) {
    int cells = Word.fixnumValue(raw(layout, Format.LAYOUT_IN_OBJECT_COUNT));
    int object = allocateWith(Kind.OBJECT, Format.OBJECT_FIXED_FIELDS + cells, layout, Word.NIL);
    setSlot(object, Format.OBJECT_LAYOUT, roots.stack[roots.top]);
    return object;
  }

  /**
   * Allocates while two words are held in the root stack's slack, which a full stack still has. The
   * caller finds them just above the top.
   */
  private int allocateWith(Kind kind, int payloadWords, int first, int second) {
    int top = roots.top;
    roots.stack[top] = first;
    roots.stack[top + 1] = second;
    roots.top = top + 2;
    try {
      return allocate(kind, payloadWords);
    } finally {
      roots.top = top;
    }
  }

  @Override
  public final int newVector(int length) {
    return make(Kind.VECTOR, References.VECTOR_FIRST_ELEMENT + Integer.toUnsignedLong(length));
  }

  @Override
  public final int allocate(Kind kind, int payloadWords) {
    return make(kind, Integer.toUnsignedLong(payloadWords));
  }

  private int make(Kind kind, long payloadWords) {
    long wanted = model.wordsFor(payloadWords);
    int words = (int) wanted;
    int address = free;
    if (wanted > fastLimit - address || kind.isMeta()) {
      address = takeSlowly(kind, wanted);
    } else {
      free = address + words;
    }
    int[] block = memory;
    for (int cell = address + 1; cell < address + words; cell++) {
      block[cell] = Word.NIL;
    }
    Header.write(block, address, kind, words);
    return Pointer.to(address, Header.of(kind, words));
  }

  private int takeSlowly(Kind kind, long wanted) {
    if (!sizing.couldHold(wanted)) {
      throw exhausted(wanted);
    }
    int words = (int) wanted;
    boolean stressed = countdown.isDue();
    int address = stressed ? NO_ROOM : take(kind, words);
    if (address == NO_ROOM && makeRoom(stressed ? Cause.STRESS : Cause.ALLOCATION, kind, words)) {
      address = take(kind, words);
    }
    if (address == NO_ROOM) {
      throw exhausted(wanted);
    }
    return address;
  }

  @Override
  public final void setStress(int period) {
    countdown.setPeriod(period);
    setLimit(limit);
  }

  @Override
  public final int stress() {
    return countdown.period();
  }

  @Override
  public final void setGrowthPercent(int percent) {
    sizing.setGrowthPercent(percent);
  }

  // Types and addressing

  @Override
  public final boolean isCons(int value) {
    return (value & Word.LOW_MASK) == Pointer.CONS;
  }

  @Override
  public final boolean isSymbol(int value) {
    return (value & (Word.TAG_MASK | Word.LOW_MASK)) == Pointer.SYMBOL;
  }

  @Override
  public final boolean is(Kind kind, int value) {
    return Pointer.isOther(value) && Header.is(kind, header(Word.address(value)));
  }

  @Override
  public final Kind kindOf(int value) {
    if (Pointer.isOther(value)) {
      return Header.kind(header(Word.address(value)));
    }
    return isCons(value) ? Kind.CONS : Word.isFixnum(value) ? Kind.FIXNUM : Kind.SYMBOL;
  }

  @Override
  protected final int fields(int consOrSymbol) {
    return Word.address(consOrSymbol) + 1;
  }

  @Override
  public final int payload(int object) {
    return Pointer.payload(object);
  }

  @Override
  public final int payloadWords(int object) {
    int address = Word.address(object);
    int rest =
        Pointer.isLarge(object)
            ? memory[address + Header.SIZE_WORD] - Header.LARGE_EXTRA_WORDS
            : Header.smallSize(header(address));
    return rest - 1 - trailerWords();
  }

  // Vectors and references

  @Override
  protected final int elements(int vector) {
    return payload(vector) + References.VECTOR_FIRST_ELEMENT;
  }

  @Override
  public final int vectorLength(int vector) {
    return payloadWords(vector) - References.VECTOR_FIRST_ELEMENT;
  }

  @Override
  public final int reference(int vector, int index) {
    return references.to(vector, index);
  }

  @Override
  public final int referredVector(int reference) {
    return references.vector(reference);
  }

  @Override
  public final int referredIndex(int reference) {
    return references.index(reference);
  }

  @Override
  public final int deref(int reference) {
    return element(referredVector(reference), referredIndex(reference));
  }

  @Override
  public final void setReferent(int reference, int value) {
    setElement(referredVector(reference), referredIndex(reference), value);
  }

  // The view

  @Override
  public void forEachObject(IntConsumer action) {
    action.accept(Word.NIL);
    action.accept(Word.T);
    for (Span span : spans()) {
      for (int at = span.start(); at < span.end(); at += Header.size(memory, at)) {
        if (!Header.isFree(memory[at])) {
          action.accept(Pointer.to(at, memory[at]));
        }
      }
    }
  }

  @Override
  public final int objectOf(int pointer) {
    return pointer;
  }

  @Override
  public final int sizeInWords(int object) {
    int address = Word.address(object);
    return Header.size(memory, address, header(address));
  }

  @Override
  public void forEachSlot(int object, IntConsumer action) {
    model.forEachSlot(memory, Word.address(object), action);
  }

  @Override
  public void checkStructure(Faults faults) {
    HeaderCheck check = new HeaderCheck(this, faults);
    check.checkObject(Word.address(Word.NIL), Word.address(Word.T));
    check.checkObject(Word.address(Word.T), Word.FIXED_WORDS);
    for (Span span : spans()) {
      check.checkSpan(span);
    }
  }
}
