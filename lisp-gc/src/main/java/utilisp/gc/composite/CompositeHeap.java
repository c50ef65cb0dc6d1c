package utilisp.gc.composite;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.composite.Placement.Room;
import utilisp.gc.policy.Headroom;
import utilisp.gc.policy.HeapSizing;
import utilisp.gc.policy.StressCountdown;

/**
 * The composite-tag heap under either of its collectors: when to pause, and the course of a pause.
 * The collector packs each region against its fixed end; growing, rebalancing and stress then shift
 * whole regions.
 */
public final class CompositeHeap extends CompositeAllocator {
  private final CompositeCollector collector;
  private final HeapSizing sizing;
  private final Headroom headroom = new Headroom(weakness);
  private final StressCountdown stress = new StressCountdown();
  private final Placement placement = new Placement();

  /** The space that holds the objects. */
  private int floor;

  private int ceiling;

  /** Where the latest pause left the objects. */
  private Bounds survivors;

  private long moveEpoch;

  public CompositeHeap(HeapOptions options, GcMonitor monitor, CompositeCollector collector) {
    super(options, monitor);
    this.collector = collector;
    sizing = new HeapSizing(options);
    floor = Word.FIXED_WORDS;
    ceiling = floor + spaceWords(memory.length, collector.spaces());
    Bounds empty = new Bounds(floor, floor, floor, ceiling, ceiling);
    survivors = placement.balanced(empty, room(0, 0));
    setBounds(survivors);
    resetReserve();
  }

  /** The size of each space of a heap. They follow one another above the fixed words. */
  public static int spaceWords(int heapWords, int spaces) {
    return (heapWords - Word.FIXED_WORDS) / spaces;
  }

  /** Stress holds back the whole gap, so that every allocation is counted. */
  private void resetReserve() {
    setReserve(stress.isOn() ? memory.length : headroom.heldWords(ceiling - floor));
  }

  @Override
  void makeRoom(int symbolWords, int words) {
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

  /**
   * Collects, and then grows and shifts as need be.
   *
   * @param ordered the index of an array to move to, whatever the live data
   * @return whether the waiting allocation may go ahead
   */
  private boolean pause(Cause cause, int symbolWords, int words, @Nullable VectorIndex ordered) {
    int wanted = symbolWords + words;
    monitor.begin(this, PauseKind.FULL, cause, wanted);
    sizing.collecting(cause, memory.length);
    Bounds before = bounds();
    if (cause == Cause.ALLOCATION) {
      placement.observe(survivors, before);
    }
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
    resetReserve();
    moveEpoch++;
    monitor.end(this);
    return admitted;
  }

  /** The index of a larger array if the heap should and can grow, or else of the present one. */
  private VectorIndex grown(long usedWords) {
    // The twentieth is for the headroom.
    long needed = Word.FIXED_WORDS + collector.spaces() * (usedWords + usedWords / 20);
    VectorIndex larger =
        VectorIndex.tryFor(sizing.grow(memory.length, sizing.withRoots(needed, roots.top)));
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
      setMemory(target);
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
    resetReserve();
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
    int end = memory.length - ceiling < collector.spaces() ? memory.length : ceiling;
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
