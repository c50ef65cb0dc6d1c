package utilisp.gc.block.marksweep;

import java.util.List;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.block.Header;
import utilisp.gc.block.Span;
import utilisp.gc.block.marking.MarkingHeap;

/**
 * McCarthy's mark and sweep, for objects of any size. The sweep merges each run of dead objects and
 * free chunks into one chunk. Allocation uses up one chunk at a time, as its window. Nothing moves,
 * so a request can fail for want of one large chunk while most of the heap is free.
 */
final class MarkSweepHeap extends MarkingHeap {
  private final FreeLists chunks = new FreeLists();

  /** The largest chunk that the latest sweep left below its last live object. */
  private int largestHole;

  MarkSweepHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    setLimit(free);
    chunks.add(memory, Word.FIXED_WORDS, memory.length);
  }

  @Override
  protected boolean reclaim(int[] block, Kind kind, int wantedWords) {
    closeWindow();
    int liveEnd = sweep();
    monitor.scanEnded(this, "sweep", marking.liveObjects(), "live objects");
    boolean fits = Math.max(largestHole, block.length - liveEnd) >= wantedWords;
    int[] target = fits ? block : blockWithRoomAbove(liveEnd, wantedWords, block);
    if (target != memory) {
      System.arraycopy(memory, 0, target, 0, liveEnd);
      memory = target;
    }
    chunks.add(memory, liveEnd, memory.length);
    return admits(memory.length, kind, wantedWords);
  }

  /** Lists the holes between live objects, and returns where the last of those objects ends. */
  private int sweep() {
    chunks.clear();
    largestHole = 0;
    int liveEnd = Word.FIXED_WORDS;
    for (int scan = Word.FIXED_WORDS; scan < memory.length; ) {
      int header = memory[scan];
      int next = scan + Header.size(memory, scan, header);
      if (Header.isMarked(header)) {
        memory[scan] = header & ~Header.MARK;
        chunks.add(memory, liveEnd, scan);
        largestHole = Math.max(largestHole, scan - liveEnd);
        liveEnd = next;
      } else if (!Header.isFree(header)) {
        next = model.skipDeadConses(memory, next, memory.length);
        poison(scan, next);
      }
      scan = next;
    }
    return liveEnd;
  }

  /** Grows a heap that has words enough, but not in one piece. */
  private int[] blockWithRoomAbove(int liveEnd, int wantedWords, int[] block) {
    long least = (long) liveEnd + wantedWords;
    long words = Math.min(sizing.maxWords(), 2 * least);
    int[] larger = words < least ? null : sizing.growTo(block.length, words * Word.BYTES);
    return larger != null ? larger : block;
  }

  @Override
  protected int take(Kind kind, int words) {
    if (words > limit() - free) {
      closeWindow();
      openWindow(words);
    }
    return super.take(kind, words);
  }

  private void closeWindow() {
    chunks.add(memory, free, limit());
    free = Word.FIXED_WORDS;
    setLimit(free);
  }

  /** Opens the window on a chunk that has this many words, as far as the headroom allows. */
  private void openWindow(int words) {
    int allowed = chunks.words() - heldWords();
    int chunk = words <= allowed ? chunks.remove(memory, words) : FreeLists.NONE;
    if (chunk != FreeLists.NONE) {
      int size = Header.size(memory, chunk);
      free = chunk;
      setLimit(chunk + Math.min(size, allowed));
      chunks.add(memory, limit(), chunk + size);
    }
  }

  /** An address is reused, but never changes. */
  @Override
  public long tenuredEpoch() {
    return 0;
  }

  @Override
  public long usedBytes() {
    return (long) usedWords() * Word.BYTES;
  }

  private int usedWords() {
    return memory.length - Word.FIXED_WORDS - chunks.words() - (limit() - free);
  }

  @Override
  public List<Span> spans() {
    return List.of(new Span(Word.FIXED_WORDS, free), new Span(limit(), memory.length));
  }

  @Override
  public List<Region> regions() {
    return List.of(new Region("objects", Word.FIXED_WORDS, memory.length, usedWords()));
  }

  @Override
  public void checkStructure(Faults faults) {
    super.checkStructure(faults);
    chunks.check(memory, faults);
  }
}
