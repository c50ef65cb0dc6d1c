package utilisp.gc.composite;

import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Format;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.composite.Placement.Room;
import utilisp.gc.event.Cause;
import utilisp.gc.event.GcMonitor;
import utilisp.gc.event.PauseKind;
import utilisp.gc.policy.Headroom;
import utilisp.gc.policy.HeapSizing;
import utilisp.gc.policy.StressCountdown;

/**
 * The composite-tag heap under either of its collectors: allocation, and the course of a pause. The
 * collector packs each region against its fixed end; growing, rebalancing and stress then shift
 * whole regions.
 */
public final class CompositeHeap extends CompositeObjects {
  private static final int CONS_STEP = Format.CONS_FIELDS << Word.LOW_BITS;

  private final CompositeCollector collector;
  private final HeapSizing sizing;
  private final Headroom headroom = new Headroom();
  private final StressCountdown stress = new StressCountdown();
  private final Placement placement = new Placement();

  /** Two roots for the arguments of an allocator that collects. */
  private final int[] held = roots.newBlock("allocator", 2).words;

  /** The space that holds the objects. */
  private int floor;

  private int ceiling;

  /** Words of the gap that allocation leaves alone: the headroom, or under stress all of them. */
  private int reserve;

  /** A pointer to where the reserve ends: the lowest cons that the fast path may make. */
  private int consLimit;

  private Bounds survivors;
  private long moveEpoch;

  public CompositeHeap(HeapOptions options, GcMonitor monitor, CompositeCollector collector) {
    super(options, monitor);
    this.collector = collector;
    sizing = new HeapSizing(options);
    int[] first = HeapSizing.tryArray(options.initialWords());
    VectorIndex index = VectorIndex.tryFor(first);
    if (index == null) {
      throw exhausted(options.initialWords());
    }
    memory = index.memory;
    vectors = index;
    initSymbol(address(Word.NIL), Word.NIL, Word.NIL);
    initSymbol(address(Word.T), Word.T, Word.NIL);
    floor = Word.FIXED_WORDS;
    ceiling = floor + spaceWords(memory.length, collector.spaces());
    Bounds empty = new Bounds(floor, floor, floor, ceiling, ceiling);
    survivors = placement.balanced(empty, room(0, 0));
    setBounds(survivors);
    setLimits();
  }

  /** The size of each space of a heap. They follow one another above the fixed words. */
  public static int spaceWords(int heapWords, int spaces) {
    return (heapWords - Word.FIXED_WORDS) / spaces;
  }

  // Allocation

  @Override
  public int cons(int car, int cdr) {
    return lowestCons - CONS_STEP >= consLimit ? takeCons(car, cdr) : consSlowly(car, cdr);
  }

  private int takeCons(int car, int cdr) {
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
      return takeCons(held[0], held[1]);
    } finally {
      Arrays.fill(held, Word.NIL);
    }
  }

  @Override
  public int newSymbol(int name) {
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
  public int newVector(int length) {
    int vector = newOther(Header.VECTOR, length, 0);
    vectors.add(address(vector), Header.WORDS + length);
    return vector;
  }

  @Override
  public int allocate(Kind kind, int payloadWords) {
    // A stream's handle and a code piece's entry each follow the name.
    int rawWords = kind == Kind.STREAM || kind == Kind.CODE ? 1 : 0;
    return newOther(Header.tag(kind), payloadWords, rawWords);
  }

  @Override
  public int newObject(int layout) {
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

  private int gapWords() {
    return address(lowestCons) - othersEnd;
  }

  private void setLimits() {
    reserve = stress.isOn() ? memory.length : headroom.heldWords(ceiling - floor);
    setConsLimit();
  }

  private void setConsLimit() {
    consLimit = pointer(Math.min(othersEnd + reserve, ceiling));
  }

  /** Returns when there is room for a symbol, or for so many words in the gap. */
  private void makeRoom(int symbolWords, int words) {
    if (!sizing.couldHold((long) collector.spaces() * words)) {
      throw exhausted(words);
    }
    boolean fits =
        symbolWords > 0
            ? symbolsStart - symbolWords >= floor
            : words <= gapWords() - headroom.heldWords(ceiling - floor);
    boolean stressed = stress.isDue();
    if ((stressed || !fits)
        && !pause(stressed ? Cause.STRESS : Cause.ALLOCATION, symbolWords, words, null)) {
      throw exhausted(symbolWords + words);
    }
  }

  // Pauses

  /**
   * Collects, and then grows and shifts as need be.
   *
   * @param ordered the index of an array to move to, whatever the live data
   * @return whether the waiting allocation may go ahead
   */
  private boolean pause(Cause cause, int symbolWords, int words, @Nullable VectorIndex ordered) {
    int wanted = symbolWords + words;
    monitor.begin(this, PauseKind.FULL, cause, wanted);
    Bounds before = bounds();
    placement.observe(survivors, before);
    Bounds live = collector.collect(this);
    setBounds(live);

    VectorIndex target = ordered != null ? ordered : grown(live.usedWords() + (long) wanted);
    chooseSpace(live, target.memory.length);
    int capacity = ceiling - floor;
    // A request needs no room, but one that finds plenty lets the headroom recover.
    boolean admitted =
        (wanted == 0 && live.usedWords() > capacity / 2)
            || headroom.admits(capacity, live.usedWords(), wanted);
    Room room = admitted ? room(symbolWords, words) : room(0, 0);
    survivors =
        stress.isOn() ? placement.displaced(before, live, room) : placement.balanced(live, room);
    shift(live, target);
    if (stress.isOn()) {
      RegionShift.poisonVacated(memory, before, survivors);
      RegionShift.poisonVacated(memory, live, survivors);
    }
    setLimits();
    moveEpoch++;
    monitor.end(this);
    return admitted;
  }

  /** The index of a larger array if the heap should and can grow, or else of the present one. */
  private VectorIndex grown(long usedWords) {
    long needed = Word.FIXED_WORDS + collector.spaces() * (usedWords + usedWords / 20);
    VectorIndex larger = VectorIndex.tryFor(sizing.grow(memory.length, needed));
    return larger != null ? larger : vectors;
  }

  /** The space that the collector left the objects in, or the first of a new array. */
  private void chooseSpace(Bounds live, int heapWords) {
    int words = spaceWords(heapWords, collector.spaces());
    int space = heapWords == memory.length ? (live.listsEnd() - 1 - Word.FIXED_WORDS) / words : 0;
    floor = Word.FIXED_WORDS + space * words;
    ceiling = floor + words;
  }

  private Room room(int symbolWords, int words) {
    return new Room(floor, ceiling, symbolWords, words + headroom.heldWords(ceiling - floor));
  }

  private void shift(Bounds live, VectorIndex target) {
    boolean grows = target != vectors;
    if (grows
        || survivors.symbolsStart() != live.symbolsStart()
        || survivors.listsEnd() != live.listsEnd()) {
      new RegionShift(this, survivors).run(target);
      memory = target.memory;
      vectors = target;
      setBounds(survivors);
      monitor.scanEnded(this, grows ? "grow" : "shift regions", live.usedWords(), "words");
    }
  }

  @Override
  public void collect() {
    pause(Cause.REQUEST, 0, 0, null);
  }

  @Override
  public boolean growTo(long bytes) {
    VectorIndex larger = VectorIndex.tryFor(sizing.growTo(memory.length, bytes));
    return larger != null && pause(Cause.REQUEST, 0, 0, larger);
  }

  @Override
  public void setStress(int period) {
    stress.setPeriod(period);
    setLimits();
  }

  @Override
  public int stress() {
    return stress.period();
  }

  @Override
  public void setGrowthPercent(int percent) {
    sizing.setGrowthPercent(percent);
  }

  @Override
  public long moveEpoch() {
    return moveEpoch;
  }

  /** The gap is drawn as half the others' and half the lists'. */
  @Override
  public List<Region> regions() {
    Bounds at = bounds();
    int middle = othersEnd + gapWords() / 2;
    int end =
        ceiling == Word.FIXED_WORDS + (ceiling - floor) * collector.spaces()
            ? memory.length
            : ceiling;
    Region symbols = new Region("symbols", floor, at.symbolsEnd(), at.symbolsEnd() - symbolsStart);
    Region others = new Region("others", at.othersStart(), middle, at.otherWords());
    Region lists = new Region("lists", middle, end, at.listWords());
    if (floor > Word.FIXED_WORDS) {
      return List.of(new Region("idle half", Word.FIXED_WORDS, floor, 0), symbols, others, lists);
    }
    return end < memory.length
        ? List.of(symbols, others, lists, new Region("idle half", end, memory.length, 0))
        : List.of(symbols, others, lists);
  }
}
