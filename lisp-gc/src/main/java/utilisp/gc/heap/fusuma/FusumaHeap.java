package utilisp.gc.heap.fusuma;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;
import utilisp.gc.driver.Collector;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.driver.ManagedHeap;

/**
 * The {@code fusuma} heap: accessors, and allocation up to the point where room must be found. Its
 * {@link FusumaCollector} says where objects go.
 *
 * <p>Ordinary objects are cut from the <em>allocation window</em>, which the collector places.
 * Those that do not fit there, all meta-objects, and everything under stress go to the driver.
 */
public abstract class FusumaHeap extends ManagedHeap {
  private static final int CONS_WORDS = 1 + Format.CONS_FIELDS;
  private static final int CONS_HEADER = Header.of(Kind.CONS, CONS_WORDS);

  public final ObjectModel model;
  final FusumaCollector collector;

  /** Whether the hooks for loads, stores and allocation are called, if the collector has any. */
  boolean hooksOn = true;

  /** The window is {@code [free, limit)}. */
  private int free = Word.FIXED_WORDS;

  private int limit = Word.FIXED_WORDS;

  /** The limit, or 0 under stress, so that the fast path needs no other test. */
  private int fastLimit;

  private final References references = new References(this);

  /** Makes the array and its two fixed symbols. The window is empty. */
  FusumaHeap(HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
    super(options, monitor, collector);
    this.collector = collector;
    this.model = model;

    for (int symbol : new int[] {Word.NIL, Word.T}) {
      int address = Word.address(symbol);
      Header.write(memory, address, Kind.SYMBOL, (int) model.wordsFor(Format.SYMBOL_FIELDS));
      memory[address + 1 + Format.SYMBOL_VALUE] = symbol;
      memory[address + 1 + Format.SYMBOL_DEFINITION] = Word.UNBOUND;
    }
  }

  // For collectors and spaces

  /** The heap's size in words. */
  public final int size() {
    return memory.length;
  }

  /** The free words that allocation must leave alone. */
  public final int heldWords() {
    return driver.heldWords(memory.length);
  }

  /** How far a space that fills upward may go. */
  public final int usableEnd() {
    return memory.length - heldWords();
  }

  public final int free() {
    return free;
  }

  public final int limit() {
    return limit;
  }

  /** What is left of the window. It is negative if the objects reach into the headroom. */
  public final int windowWords() {
    return limit - free;
  }

  public final void setWindow(int newFree, int newLimit) {
    free = newFree;
    limit = newLimit;
    stressChanged();
  }

  @Override
  protected final void stressChanged() {
    fastLimit = stress() > 0 ? 0 : limit;
  }

  /** The address of so many words of the window, or {@link Collector#NO_ROOM}. */
  public final int takeFromWindow(int words) {
    if (words > limit - free) {
      return Collector.NO_ROOM;
    }
    free += words;
    return free - words;
  }

  /** The header of an object, which an incremental collector may have put elsewhere. */
  public int header(int address) {
    return memory[address];
  }

  /** Under stress, overwrites space that objects have left. */
  public final void poison(int start, int end) {
    if (stress() > 0 && start < end) {
      Arrays.fill(memory, start, end, Word.POISON);
    }
  }

  /** Poisons the part of a span that lies outside {@code [keptStart, keptEnd)}. */
  public final void poisonVacated(HeapSpan old, int keptStart, int keptEnd) {
    poison(old.start(), Math.min(old.end(), keptStart));
    poison(Math.max(old.start(), keptEnd), old.end());
  }

  /** Lets a collector with {@link Barriers#READS_AND_WRITES} do without them between its cycles. */
  public final void setHooksOn(boolean on) {
    hooksOn = on;
  }

  // Allocation

  /** The model's, as a constant of each subclass for the fast paths. */
  int trailerWords() {
    return 0;
  }

  /** {@link #announce} for a cons that was cut from the window. */
  int announceFromWindow(int cons) {
    return announce(cons);
  }

  /** Tells the collector of a new object, if it has asked to hear, and returns the object. */
  int announce(int object) {
    return object;
  }

  @Override
  public int cons(int car, int cdr) {
    return roomAfterConses(1) >= 0 ? consInRoom(car, cdr) : consSlowly(car, cdr);
  }

  @Override
  public final int roomAfterConses(int count) {
    return fastLimit - free - count * (CONS_WORDS + trailerWords());
  }

  @Override
  public int consInRoom(int car, int cdr) {
    int address = free;
    free = address + CONS_WORDS + trailerWords();
    int[] block = memory;
    block[address] = CONS_HEADER + trailerWords();
    block[address + 1 + Format.CAR] = car;
    block[address + 1 + Format.CDR] = cdr;
    return announceFromWindow(Word.pointer(address) | Pointer.CONS);
  }

  private int consSlowly(int car, int cdr) {
    int cons = makeHolding(Kind.CONS, Format.CONS_FIELDS, car, cdr);
    memory[Word.address(cons) + 1 + Format.CAR] = roots.stack[roots.top];
    memory[Word.address(cons) + 1 + Format.CDR] = roots.stack[roots.top + 1];
    return announce(cons);
  }

  @Override
  public int newSymbol(int name) {
    int symbol = makeHolding(Kind.SYMBOL, Format.SYMBOL_FIELDS, name, Word.NIL);
    int fields = Word.address(symbol) + 1;
    memory[fields + Format.SYMBOL_VALUE] = Word.UNBOUND;
    memory[fields + Format.SYMBOL_DEFINITION] = Word.UNBOUND;
    memory[fields + Format.SYMBOL_NAME] = roots.stack[roots.top];
    return announce(symbol);
  }

  @Override
  public final int newObject(int layout) {
    int cells = Word.fixnumValue(raw(layout, Format.LAYOUT_IN_OBJECT_COUNT));
    int object = makeHolding(Kind.OBJECT, Format.OBJECT_FIXED_FIELDS + cells, layout, Word.NIL);
    memory[Pointer.payload(object) + Format.OBJECT_LAYOUT] = roots.stack[roots.top];
    return announce(object);
  }

  /**
   * Allocates while two words are held in the root stack's slack, which a full stack still has. The
   * caller finds them just above the top.
   */
  private int makeHolding(Kind kind, int payloadWords, int first, int second) {
    int top = roots.top;
    roots.stack[top] = first;
    roots.stack[top + 1] = second;
    roots.top = top + 2;
    try {
      return make(kind, payloadWords);
    } finally {
      roots.top = top;
    }
  }

  @Override
  public final int newVector(int length) {
    return announce(
        make(Kind.VECTOR, References.VECTOR_FIRST_ELEMENT + Integer.toUnsignedLong(length)));
  }

  @Override
  public final int allocate(Kind kind, int payloadWords) {
    return announce(make(kind, Integer.toUnsignedLong(payloadWords)));
  }

  private int make(Kind kind, long payloadWords) {
    long wanted = model.wordsFor(payloadWords);
    int words = (int) wanted;
    int address = free;
    if (wanted > fastLimit - address || kind.isMeta()) {
      address = driver.allocate(kind, wanted);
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

  // Types and addressing

  @Override
  public boolean isCons(int value) {
    return (value & Word.LOW_MASK) == Pointer.CONS;
  }

  @Override
  public boolean isSymbol(int value) {
    return (value & (Word.TAG_MASK | Word.LOW_MASK)) == Pointer.SYMBOL;
  }

  @Override
  public boolean is(Kind kind, int value) {
    return Pointer.isOther(value) && Header.is(kind, header(Word.address(value)));
  }

  @Override
  public Kind kindOf(int value) {
    if (Pointer.isOther(value)) {
      return Header.kind(header(Word.address(value)));
    }
    return isCons(value) ? Kind.CONS : Word.isFixnum(value) ? Kind.FIXNUM : Kind.SYMBOL;
  }

  @Override
  protected int fields(int consOrSymbol) {
    return Word.address(consOrSymbol) + 1;
  }

  @Override
  public int payload(int object) {
    return Pointer.payload(object);
  }

  @Override
  public int payloadWords(int object) {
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

  // Tables

  @Override
  public final int identity(int pointer) {
    return collector.identity(pointer);
  }

  @Override
  public final boolean isTenured(int pointer) {
    return collector.isTenured(pointer);
  }

  @Override
  public final long tenuredEpoch() {
    return collector.tenuredEpoch();
  }

  // The view

  public final List<HeapSpan> spans() {
    return collector.spans();
  }

  @Override
  public final long usedBytes() {
    return (long) collector.usedWords() * Word.BYTES;
  }

  @Override
  public final List<Region> regions() {
    return collector.regions();
  }

  @Override
  public final boolean isMidCycle() {
    return collector.isMidCycle();
  }

  @Override
  public final void forEachObject(IntConsumer action) {
    action.accept(Word.NIL);
    action.accept(Word.T);
    for (HeapSpan span : spans()) {
      for (int at = span.start(); at < span.end(); at += Header.size(memory, at, header(at))) {
        int header = header(at);
        if (!Header.isFree(header) && !collector.awaitsSweep(at, header)) {
          action.accept(Pointer.to(at, header));
        }
      }
    }
    collector.forEachUncopied(action);
  }

  @Override
  public final int objectOf(int pointer) {
    return pointer;
  }

  @Override
  public final int resolve(int pointer) {
    return collector.resolve(pointer);
  }

  @Override
  public final int sizeInWords(int object) {
    int address = Word.address(object);
    return Header.size(memory, address, header(address));
  }

  @Override
  public final void forEachSlot(int object, IntConsumer action) {
    int address = Word.address(object);
    int header = header(address);
    if (Header.isWeak(header) && isMidCycle()) {
      WeakFormat.forEachProgramSlot(Header.kind(header), Pointer.payload(object), action);
    } else if (Header.isLarge(header)) {
      model.forEachSlot(memory, address, header, cell -> action.accept(collector.locate(cell)));
    } else {
      // No lambda here: a flip calls this, and linking one would lengthen its first pause.
      model.forEachSlot(memory, address, header, action);
    }
  }

  @Override
  public final void checkStructure(Faults faults) {
    HeaderCheck check = new HeaderCheck(this, faults);
    check.checkObject(Word.address(Word.NIL), Word.address(Word.T));
    check.checkObject(Word.address(Word.T), Word.FIXED_WORDS);
    for (HeapSpan span : spans()) {
      check.checkSpan(span);
    }
    collector.checkStructure(faults);
  }

  @Override
  public final void checkInvariants(Faults faults) {
    collector.checkInvariants(faults);
  }
}
