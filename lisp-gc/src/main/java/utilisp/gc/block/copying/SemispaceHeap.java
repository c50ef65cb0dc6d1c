package utilisp.gc.block.copying;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.PauseKind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.block.BlockHeap;
import utilisp.gc.policy.Headroom;

/** A block of two equal halves that take turns as to-space, and how it grows and fills up. */
public abstract class SemispaceHeap extends BlockHeap {
  private static final int LOWER_HALF = Word.FIXED_WORDS;

  private final Headroom headroom = new Headroom(weakness);
  private int toStart = LOWER_HALF;
  private long flips;

  protected SemispaceHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
  }

  /** Flips, and copies all that is reachable to the start of to-space, within a pause. */
  protected abstract void copyAll();

  /** Places the allocation window after {@link #copyAll}, or after the held words have changed. */
  protected abstract void resume();

  /** The words that objects take up in to-space, or will at most when all are copied. */
  protected abstract int usedWords();

  /** The part of {@link #usedWords} that is still in from-space. */
  protected int uncopiedWords() {
    return 0;
  }

  protected final int halfWords() {
    return (memory.length - Word.FIXED_WORDS) / 2;
  }

  protected final int toStart() {
    return toStart;
  }

  protected final int toEnd() {
    return toStart + halfWords();
  }

  protected final int fromStart() {
    return toStart == LOWER_HALF ? LOWER_HALF + halfWords() : LOWER_HALF;
  }

  /** The words of to-space that are kept from allocation. */
  protected final int heldWords() {
    return headroom.heldWords(halfWords());
  }

  /** Exchanges the halves, and readies the copier to empty the old to-space into the new. */
  protected final void flip(BlockCopier copier) {
    copier.setFromSpace(toStart, toEnd());
    toStart = fromStart();
    copier.to.startAt(toStart);
    flips++;
  }

  @Override
  public final void collect() {
    collectFor(Cause.REQUEST, 0);
  }

  /** A full collection, with growth if need be; false if the heap is then to count as full. */
  protected final boolean collectFor(Cause cause, int words) {
    monitor.begin(this, PauseKind.FULL, cause, words);
    sizing.collecting(cause, memory.length);
    copyAll();
    moveTo(sizing.grow(memory.length, neededWords((long) usedWords() + words)));
    boolean admitted = words == 0 || headroom.admits(halfWords(), usedWords(), words);
    resume();
    monitor.end(this);
    return admitted;
  }

  /** Whether a full collection that found this much alive would make the heap grow. */
  protected final boolean wouldGrow(int liveWords) {
    return sizing.wouldGrow(memory.length, neededWords(liveWords));
  }

  private long neededWords(long liveWords) {
    return sizing.withRoots(Word.FIXED_WORDS + 2 * liveWords, roots.top);
  }

  @Override
  public final boolean growTo(long bytes) {
    int[] larger = sizing.growTo(memory.length, bytes);
    if (larger == null) {
      return false;
    }
    monitor.begin(this, PauseKind.FULL, Cause.REQUEST, 0);
    copyAll();
    moveTo(larger);
    resume();
    monitor.end(this);
    return true;
  }

  /** Only the lower half starts at the same address in a larger block, so the data go there. */
  private void moveTo(int @Nullable [] larger) {
    if (larger == null) {
      return;
    }
    if (toStart != LOWER_HALF) {
      copyAll();
    }
    System.arraycopy(memory, 0, larger, 0, LOWER_HALF + usedWords());
    memory = larger;
    monitor.passEnded(this, "grow", usedWords(), "words");
  }

  @Override
  public final long usedBytes() {
    return (long) usedWords() * Word.BYTES;
  }

  @Override
  public final long moveEpoch() {
    return flips;
  }

  @Override
  public final List<Region> regions() {
    int middle = LOWER_HALF + halfWords();
    int inToSpace = usedWords() - uncopiedWords();
    return toStart == LOWER_HALF
        ? List.of(
            new Region("to-space", LOWER_HALF, middle, inToSpace),
            new Region("from-space", middle, memory.length, uncopiedWords()))
        : List.of(
            new Region("from-space", LOWER_HALF, middle, uncopiedWords()),
            new Region("to-space", middle, memory.length, inToSpace));
  }
}
