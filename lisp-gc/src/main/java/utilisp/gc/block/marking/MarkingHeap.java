package utilisp.gc.block.marking;

import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;
import utilisp.gc.block.BlockHeap;
import utilisp.gc.policy.Headroom;

/**
 * A block heap whose every pause marks all of it and then reclaims what is dead. Marking tells how
 * much is live, so whether to grow is known before any object moves.
 */
public abstract class MarkingHeap extends BlockHeap {
  protected final Marking marking;
  private final Headroom headroom = new Headroom(weakness);
  private long collections;

  protected MarkingHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    marking = new Marking(this, options.marker());
  }

  /**
   * Frees the unmarked objects, clears the marks and opens the allocation window.
   *
   * @param block where the heap is to be afterwards: its own array, or a larger one
   * @return what {@link #admits} said
   */
  protected abstract boolean reclaim(int[] block, Kind kind, int wantedWords);

  /** The smallest heap that would hold the marked objects and the one that is wanted. */
  protected long leastHeapWords(Kind kind, int wantedWords) {
    return (long) Word.FIXED_WORDS + marking.liveWords() + wantedWords;
  }

  /** Whether a heap of this size has enough room to go on. It may change {@link #heldWords}. */
  protected final boolean admits(int heapWords, Kind kind, int wantedWords) {
    long live = leastHeapWords(kind, 0);
    return wantedWords == 0
        || headroom.admits(heapWords, live, leastHeapWords(kind, wantedWords) - live);
  }

  /** The free words that allocation must leave alone. */
  protected final int heldWords() {
    return headroom.heldWords(memory.length);
  }

  @Override
  protected final boolean makeRoom(Cause cause, Kind kind, int words) {
    return pause(cause, kind, words, null);
  }

  @Override
  public final void collect() {
    pause(Cause.REQUEST, Kind.CONS, 0, null);
  }

  @Override
  public final boolean growTo(long bytes) {
    int[] larger = sizing.growTo(memory.length, bytes);
    return larger != null && pause(Cause.REQUEST, Kind.CONS, 0, larger);
  }

  private boolean pause(Cause cause, Kind kind, int wantedWords, int @Nullable [] chosen) {
    monitor.begin(this, PauseKind.FULL, cause, wantedWords);
    sizing.collecting(cause, memory.length);
    marking.run();
    long needed = sizing.withRoots(leastHeapWords(kind, wantedWords), roots.top);
    int[] larger = chosen != null ? chosen : sizing.grow(memory.length, needed);
    boolean admitted = reclaim(larger != null ? larger : memory, kind, wantedWords);
    collections++;
    monitor.end(this);
    return admitted;
  }

  @Override
  public final long moveEpoch() {
    return collections;
  }
}
