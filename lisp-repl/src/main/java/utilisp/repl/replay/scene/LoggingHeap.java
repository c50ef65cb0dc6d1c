package utilisp.repl.replay.scene;

import static utilisp.gc.Word.NIL;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.weak.WeakPhases;

/**
 * The heap of the Lisp that evaluates a scene. It tells a log of every allocation, load and store,
 * and it neither moves nor frees, so an address is an identity for good. A collection only settles
 * what is weak.
 *
 * <p>Every object is a tag with its kind, the length of its payload, and the payload.
 */
final class LoggingHeap extends Heap {
  static final int HEADER_WORDS = 2;
  private static final int REFERENCE_VECTOR = 0;
  private static final int REFERENCE_INDEX = 1;
  private static final int LENGTH = 1;
  private static final int FIRST_WORDS = 1 << 16;
  private static final int MAX_WORDS = 1 << 26;

  /** Hears of the program's work. Each method is called before the heap changes. */
  interface Log {
    /** The arguments are those of {@code Script.Allocate}. */
    void allocating(int object, Kind kind, int size, int first, int second);

    void loading(int cell);

    void storing(int cell, int word);

    void collecting(boolean full);

    /** The heap cannot give so many more words, and will throw if this returns. */
    void overflowing(long words);
  }

  @Nullable Log log;

  private final Map<Integer, Integer> referencesByCell = new HashMap<>();
  private final WeakPhases phases = new WeakPhases(this);
  private int free = Word.FIXED_WORDS;

  LoggingHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    memory = new int[FIRST_WORDS];
    for (int symbol : new int[] {NIL, Word.T}) {
      writeHeader(Word.address(symbol), Kind.SYMBOL, Format.SYMBOL_FIELDS);
      setRaw(symbol, Format.SYMBOL_VALUE, symbol);
      setRaw(symbol, Format.SYMBOL_DEFINITION, Word.UNBOUND);
    }
  }

  @Override
  protected int load(int cell) {
    if (log != null) {
      log.loading(cell);
    }
    return memory[cell];
  }

  @Override
  protected void store(int holder, int cell, int word) {
    if (log != null) {
      log.storing(cell, word);
    }
    memory[cell] = word;
  }

  private int make(Kind kind, long payloadWords, int size, int first, int second) {
    long end = free + HEADER_WORDS + payloadWords;
    if (end > MAX_WORDS) {
      if (log != null) {
        log.overflowing(payloadWords);
      }
      throw exhausted(payloadWords);
    }
    if (end > memory.length) {
      memory = Arrays.copyOf(memory, (int) Math.min(MAX_WORDS, 2 * end));
    }
    int object = Word.pointer(free);
    writeHeader(free, kind, (int) payloadWords);
    if (log != null) {
      log.allocating(object, kind, size, first, second);
    }
    free = (int) end;
    return object;
  }

  private void writeHeader(int address, Kind kind, int payloadWords) {
    memory[address] = tag(kind);
    memory[address + LENGTH] = payloadWords;
  }

  static int tag(Kind kind) {
    return Word.OBJECT_TAG | kind.ordinal();
  }

  @Override
  public int cons(int car, int cdr) {
    int cons = make(Kind.CONS, Format.CONS_FIELDS, 0, car, cdr);
    setRaw(cons, Format.CAR, car);
    setRaw(cons, Format.CDR, cdr);
    return cons;
  }

  /** Never any, so that the evaluator makes its roots known before every allocation. */
  @Override
  public int roomAfterConses(int count) {
    return -1;
  }

  @Override
  public int consInRoom(int car, int cdr) {
    return cons(car, cdr);
  }

  @Override
  public int newSymbol(int name) {
    int symbol = make(Kind.SYMBOL, Format.SYMBOL_FIELDS, 0, name, NIL);
    setRaw(symbol, Format.SYMBOL_VALUE, Word.UNBOUND);
    setRaw(symbol, Format.SYMBOL_DEFINITION, Word.UNBOUND);
    setRaw(symbol, Format.SYMBOL_NAME, name);
    return symbol;
  }

  @Override
  public int newVector(int length) {
    return allocate(Kind.VECTOR, length);
  }

  @Override
  public int allocate(Kind kind, int payloadWords) {
    return make(kind, Integer.toUnsignedLong(payloadWords), payloadWords, NIL, NIL);
  }

  @Override
  public int newObject(int layout) {
    int cells = Word.fixnumValue(raw(layout, Format.LAYOUT_IN_OBJECT_COUNT));
    int object = make(Kind.OBJECT, Format.OBJECT_FIXED_FIELDS + cells, 0, layout, NIL);
    setRaw(object, Format.OBJECT_LAYOUT, layout);
    return object;
  }

  @Override
  public int reference(int vector, int index) {
    Integer known = referencesByCell.get(payload(vector) + index);
    if (known != null) {
      return known;
    }
    int reference = make(Kind.REFERENCE, REFERENCE_INDEX + 1, index, vector, NIL);
    setRaw(reference, REFERENCE_VECTOR, vector);
    setRaw(reference, REFERENCE_INDEX, Word.fixnum(index));
    referencesByCell.put(payload(vector) + index, reference);
    return reference;
  }

  @Override
  public int referredVector(int reference) {
    return slot(reference, REFERENCE_VECTOR);
  }

  @Override
  public int referredIndex(int reference) {
    return Word.fixnumValue(raw(reference, REFERENCE_INDEX));
  }

  @Override
  public int deref(int reference) {
    return element(referredVector(reference), referredIndex(reference));
  }

  @Override
  public void setReferent(int reference, int value) {
    setElement(referredVector(reference), referredIndex(reference), value);
  }

  @Override
  public int payload(int object) {
    return Word.address(object) + HEADER_WORDS;
  }

  @Override
  protected int fields(int consOrSymbol) {
    return payload(consOrSymbol);
  }

  @Override
  protected int elements(int vector) {
    return payload(vector);
  }

  @Override
  public int payloadWords(int object) {
    return memory[Word.address(object) + LENGTH];
  }

  @Override
  public int vectorLength(int vector) {
    return payloadWords(vector);
  }

  @Override
  public int sizeInWords(int object) {
    return HEADER_WORDS + payloadWords(object);
  }

  @Override
  public Kind kindOf(int value) {
    return Word.isPointer(value)
        ? Kind.ofOrdinal(memory[Word.address(value)] & ~Word.OBJECT_TAG)
        : Kind.FIXNUM;
  }

  @Override
  public boolean is(Kind kind, int value) {
    return kindOf(value) == kind;
  }

  @Override
  public boolean isCons(int value) {
    return is(Kind.CONS, value);
  }

  @Override
  public boolean isSymbol(int value) {
    return is(Kind.SYMBOL, value);
  }

  /** Whether a word of an object's payload holds a value, rather than bits. */
  boolean isSlot(int object, int offset) {
    return switch (kindOf(object)) {
      case FLONUM, BIGNUM, STRING -> false;
      case STREAM -> offset != Format.STREAM_HANDLE;
      case CODE -> offset != Format.CODE_ENTRY;
      case OBJECT -> offset != Format.OBJECT_IDENTITY;
      default -> true;
    };
  }

  @Override
  public void forEachSlot(int object, IntConsumer action) {
    for (int offset = 0; offset < payloadWords(object); offset++) {
      if (isSlot(object, offset)) {
        action.accept(payload(object) + offset);
      }
    }
  }

  @Override
  public void forEachObject(IntConsumer action) {
    action.accept(NIL);
    action.accept(Word.T);
    for (int at = Word.FIXED_WORDS; at < free; at += sizeInWords(Word.pointer(at))) {
      action.accept(Word.pointer(at));
    }
  }

  @Override
  public int objectOf(int pointer) {
    return pointer;
  }

  @Override
  public List<Region> regions() {
    return List.of(new Region("objects", Word.FIXED_WORDS, memory.length, free - Word.FIXED_WORDS));
  }

  /** No collector has bits or lists here. */
  @Override
  public void checkStructure(Faults faults) {}

  @Override
  public void collect() {
    pause(true);
  }

  /** As thorough as a collection, so the form never sees what the replayed step has freed. */
  @Override
  public void step() {
    pause(false);
  }

  private void pause(boolean full) {
    if (log != null) {
      log.collecting(full);
    }
    monitor.begin(this, PauseKind.FULL, Cause.REQUEST, 0);
    monitor.passEnded(this, "settle weak objects", new WeakSettler(this, phases).run(), "visits");
    monitor.end(this);
  }

  /** A scene says itself when to collect. */
  @Override
  public void setStress(int period) {}

  @Override
  public int stress() {
    return 0;
  }

  @Override
  public boolean growTo(long bytes) {
    return false;
  }

  @Override
  public void setGrowthPercent(int percent) {}

  @Override
  public long usedBytes() {
    return (long) free * Word.BYTES;
  }

  @Override
  public long moveEpoch() {
    return monitor.pauses();
  }
}
