package utilisp.gc.space.line;

import java.util.List;
import utilisp.gc.Word;
import utilisp.gc.driver.Collector;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.heap.fusuma.FusumaHeap;

/**
 * The whole heap as blocks of lines. A <em>hole</em> is a run of free lines in a block that is
 * partly in use. There are three ways to allocate:
 *
 * <ul>
 *   <li>A <em>small</em> object, of a line at most, is cut from the allocation window, which goes
 *       through the holes in address order and then through the free blocks.
 *   <li>A <em>medium</em> one that does not fit the window is cut from a free block of its own, the
 *       overflow block, so that the rest of the hole is not wasted.
 *   <li>A <em>large</em> one gets whole lines from the top of the heap down, and never moves.
 * </ul>
 *
 * The words of the window and of the overflow block count as taken until they are closed.
 */
public final class LineSpace {
  /** An object of more than one part in this many of a block is large. */
  private static final int LARGE_PARTS = 4;

  private final FusumaHeap heap;
  private final Lines lines;
  private final Defragmenter defragmenter;

  private int freeLines;
  private int takenWords;

  /** Holes are sought from this line up, and room for large objects from that one down. */
  private int holeCursor;

  private int largeCursor;

  /** Free blocks are sought in a circle, once round between two collections. */
  private int blockCursor;

  private int blocksLeft;

  private int overflowFree;
  private int overflowLimit;

  /** Under stress, where objects were when the trace began. */
  private List<HeapSpan> beforeTrace = List.of();

  public LineSpace(FusumaHeap heap, int maxHeapWords) {
    this.heap = heap;
    lines = new Lines(heap.size(), maxHeapWords);
    defragmenter = new Defragmenter(lines);
    sweepLines();
  }

  // Allocation

  /** The address of room for an object, or {@link Collector#NO_ROOM}. */
  public int take(int words) {
    if (words <= heap.windowWords() && !isLarge(words)) {
      return heap.takeFromWindow(words);
    }
    if (words <= lines.lineWords) {
      return takeSmall(words);
    }
    return isLarge(words) ? takeLines(words) : takeMedium(words);
  }

  private boolean isLarge(int words) {
    return words > Math.max(lines.blockWords() / LARGE_PARTS, 2 * lines.lineWords);
  }

  /**
   * Under stress fresh blocks come first: a stale word would look good in a line reused at once.
   */
  private int takeSmall(int words) {
    if (spareLines() <= 0) {
      return Collector.NO_ROOM;
    }
    closeWindow();
    int line = heap.stress() > 0 ? nextFreeBlock() : Lines.NONE;
    line = line != Lines.NONE ? line : nextHole();
    line = line != Lines.NONE ? line : nextFreeBlock();
    line = line != Lines.NONE ? line : findRun(1);
    if (line == Lines.NONE) {
      return Collector.NO_ROOM;
    }
    heap.setWindow(line * lines.lineWords, claimHole(line));
    return heap.takeFromWindow(words);
  }

  /** The first line of the next hole. */
  private int nextHole() {
    while (holeCursor < lines.count) {
      if (holeCursor % lines.blockLines == 0 && lines.isFreeBlock(holeCursor / lines.blockLines)) {
        holeCursor += lines.blockLines;
      } else if (lines.isFree(holeCursor)) {
        return holeCursor;
      } else {
        holeCursor++;
      }
    }
    return Lines.NONE;
  }

  /** The first line of the next free block. */
  private int nextFreeBlock() {
    while (blocksLeft > 0) {
      blocksLeft--;
      blockCursor = (blockCursor + 1) % lines.blocks;
      if (lines.isFreeBlock(blockCursor)) {
        return blockCursor * lines.blockLines;
      }
    }
    return Lines.NONE;
  }

  /**
   * Takes the free lines from this one on, within its block and the headroom; returns their end.
   */
  private int claimHole(int first) {
    int blockEnd = Math.min(lines.count, (first / lines.blockLines + 1) * lines.blockLines);
    int most = Math.min(blockEnd, first + spareLines()) * lines.lineWords;
    int end = lines.taken.nextSet(first * lines.lineWords, most) / lines.lineWords;
    claim(first, (end - first) * lines.lineWords);
    return end * lines.lineWords;
  }

  private int takeMedium(int words) {
    if (words > overflowLimit - overflowFree) {
      closeOverflow();
      int line = lines.linesFor(words) <= spareLines() ? nextFreeBlock() : Lines.NONE;
      if (line == Lines.NONE) {
        return takeLines(words);
      }
      overflowFree = line * lines.lineWords;
      overflowLimit = claimHole(line);
    }
    overflowFree += words;
    return overflowFree - words;
  }

  private int takeLines(int words) {
    int line = lines.linesFor(words) <= spareLines() ? findRun(lines.linesFor(words)) : Lines.NONE;
    if (line == Lines.NONE) {
      return Collector.NO_ROOM;
    }
    claim(line, words);
    return line * lines.lineWords;
  }

  private int findRun(int length) {
    int line = lines.findRun(largeCursor, length);
    line = line != Lines.NONE ? line : lines.findRun(lines.count, length);
    largeCursor = Math.max(0, line);
    return line;
  }

  private int spareLines() {
    return freeLines - heap.heldWords() / lines.lineWords;
  }

  private void claim(int line, int words) {
    lines.taken.set(line * lines.lineWords, line * lines.lineWords + words);
    freeLines -= lines.linesFor(words);
    takenWords += words;
  }

  /** Gives back the unused end of what was claimed. */
  private void release(int free, int limit) {
    takenWords -= lines.taken.clear(free, limit);
    freeLines += (limit - free) / lines.lineWords;
  }

  private void closeWindow() {
    release(heap.free(), heap.limit());
    heap.setWindow(Word.FIXED_WORDS, Word.FIXED_WORDS);
  }

  private void closeOverflow() {
    release(overflowFree, overflowLimit);
    overflowFree = 0;
    overflowLimit = 0;
  }

  // Collection

  /** Chooses the blocks to evacuate, returns their number, and clears all marks. */
  public int beginTrace() {
    closeWindow();
    closeOverflow();
    boolean stressed = heap.stress() > 0;
    beforeTrace = stressed ? spans() : List.of();
    int chosen = defragmenter.chooseBlocks(stressed, blockCursor);
    lines.clear();
    return chosen;
  }

  public boolean isMarked(int object) {
    return lines.taken.get(object);
  }

  /** Marks an object, and with it every line that it touches. */
  public void mark(int object, int words) {
    lines.taken.set(object, object + words);
  }

  /** Where an object is to go: its own address, unless its block is evacuated and room is left. */
  public int destination(int object, int words) {
    return defragmenter.isEvacuated(object) && !isLarge(words)
        ? defragmenter.take(object, words)
        : object;
  }

  /** Counts the free lines of each block and starts allocation afresh; returns their sum. */
  public int sweepLines() {
    defragmenter.survey();
    freeLines = defragmenter.freeLines();
    takenWords = defragmenter.liveWords() - Word.FIXED_WORDS;
    holeCursor = 0;
    largeCursor = lines.count;
    blockCursor = heap.stress() > 0 ? defragmenter.lastTarget() : 0;
    blocksLeft = lines.blocks;
    for (HeapSpan span : beforeTrace) {
      poisonUnmarked(span);
    }
    beforeTrace = List.of();
    return freeLines;
  }

  private void poisonUnmarked(HeapSpan span) {
    for (int start = lines.taken.nextClear(span.start(), span.end()); start < span.end(); ) {
      int end = lines.taken.nextSet(start, span.end());
      heap.poison(start, end);
      start = lines.taken.nextClear(end, span.end());
    }
  }

  /** Whether an object of this size finds too little room, and another trace could gather more. */
  public boolean needsDefragmenting(int words) {
    return (spareLines() < lines.linesFor(words + heap.heldWords())
            || lines.findRun(lines.count, lines.linesFor(words)) == Lines.NONE)
        && defragmenter.hasWork();
  }

  /** As {@link Collector#occupiedWords}. A line counts whole, however little of it is live. */
  public long occupiedWords(int wantedWords) {
    return heap.size() + ((long) lines.linesFor(wantedWords) - freeLines) * lines.lineWords;
  }

  public void prepareToGrow(int heapWords) {
    lines.taken.cover(heapWords);
  }

  /** Takes in the words that the heap has gained. */
  public void fitHeap() {
    if (heap.size() - lines.end() >= lines.lineWords) {
      lines.cut(heap.size());
      sweepLines();
    }
  }

  // The view

  public int usedWords() {
    return takenWords - heap.windowWords() - (overflowLimit - overflowFree);
  }

  /** A dead object is in no span once a trace has passed it by, even if its line lives on. */
  public List<HeapSpan> spans() {
    lines.taken.clear(heap.free(), heap.limit());
    lines.taken.clear(overflowFree, overflowLimit);
    List<HeapSpan> spans = lines.taken.spans(lines.end());
    lines.taken.set(heap.free(), heap.limit());
    lines.taken.set(overflowFree, overflowLimit);
    return spans;
  }
}
