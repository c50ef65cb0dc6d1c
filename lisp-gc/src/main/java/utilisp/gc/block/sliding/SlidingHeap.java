package utilisp.gc.block.sliding;

import java.util.Arrays;
import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.block.Span;
import utilisp.gc.block.marking.MarkingHeap;
import utilisp.gc.policy.HeapSizing;

/**
 * A heap that is compacted by sliding, which keeps objects in the order of their making. It has one
 * area, which fills upward from the bottom of the block; a subclass may add a second above it. To
 * grow is to compact into a larger array.
 */
public abstract class SlidingHeap extends MarkingHeap {
  /** What {@link Placement#BEYOND} may need besides the objects. */
  private static final int PLACEMENT_WORDS = 4;

  /** The lower area is {@code [start, free)}. */
  private int start = Word.FIXED_WORDS;

  private Placement placement = Placement.HOME;

  protected SlidingHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    setLimit(memory.length - heldWords());
  }

  /** The algorithm: updates every pointer to a marked object, and moves it. */
  protected abstract void compact(Slide lower, Placement placement);

  /** The words of the marked objects in the lower area. */
  protected int lowerLiveWords() {
    return marking.liveWords();
  }

  /** How far the lower area may fill after a compaction. */
  protected int newLimit() {
    return memory.length - heldWords();
  }

  /** Whether there is free space for a second copy of the live data, and this much more. */
  protected boolean hasRoomBeyond(long extraWords) {
    return limit() - free >= marking.liveWords() + extraWords;
  }

  @Override
  protected final boolean reclaim(int[] block, Kind kind, int wantedWords) {
    int heldBefore = heldWords();
    boolean admitted = admits(block.length, kind, wantedWords);
    int[] target = stress() == 0 ? home(block) : displace(block, wantedWords, heldBefore);
    Slide lower = new Slide(this, target, start, free, placement.upward(Word.FIXED_WORDS, free));
    compact(lower, placement);
    poisonLeft(lower.start, lower.end, lower.destination, lowerLiveWords());
    System.arraycopy(memory, 0, target, 0, Word.FIXED_WORDS);
    memory = target;
    start = lower.destination;
    free = start + lowerLiveWords();
    setLimit(newLimit());
    return admitted;
  }

  private int[] home(int[] block) {
    placement = Placement.HOME;
    return block;
  }

  /** Chooses a placement that differs from the present one, and returns the array for it. */
  private int[] displace(int[] block, int wantedWords, int heldBefore) {
    int[] target = block;
    long extra = (long) wantedWords + PLACEMENT_WORDS + Math.max(0, heldWords() - heldBefore);
    if (block == memory && hasRoomBeyond(extra)) {
      placement = Placement.BEYOND;
    } else if (placement != Placement.HOME) {
      placement = Placement.HOME;
    } else {
      target = block == memory ? HeapSizing.tryArray(block.length) : block;
      if (target == null) {
        return block;
      }
      placement = Placement.NUDGED;
    }
    if (target != memory) {
      Arrays.fill(target, Word.POISON);
    }
    return target;
  }

  /** Under stress, poisons the part of an area's old space that its objects no longer fill. */
  protected final void poisonLeft(int oldStart, int oldEnd, int newStart, int liveWords) {
    poison(oldStart, Math.min(oldEnd, newStart));
    poison(Math.max(oldStart, newStart + liveWords), oldEnd);
  }

  /** Threads the roots, as a pass of its own, for a compactor that works by threading. */
  protected final Threading threadRoots() {
    Threading threading = new Threading(this);
    monitor.passEnded(this, "thread roots", threading.threadRoots(), "roots");
    return threading;
  }

  /** Reports a pass that walked all live objects. */
  protected final void scanEnded(String name) {
    monitor.scanEnded(this, name, marking.liveObjects(), "objects");
  }

  protected final Span lowerSpan() {
    return new Span(start, free);
  }

  @Override
  public List<Span> spans() {
    return List.of(lowerSpan());
  }

  @Override
  public List<Region> regions() {
    return List.of(new Region("objects", Word.FIXED_WORDS, memory.length, free - start));
  }

  @Override
  public final long usedBytes() {
    long words = 0;
    for (Span span : spans()) {
      words += span.words();
    }
    return words * Word.BYTES;
  }
}
