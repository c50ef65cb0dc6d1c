package utilisp.gc.space.freelist;

import java.util.List;
import utilisp.gc.HeapView;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;

/**
 * The whole heap as a space in which nothing moves. Objects and free chunks fill it without a gap,
 * but for the allocation window, which uses up one chunk at a time. A request can fail for want of
 * one large chunk while most of the heap is free.
 *
 * <p>The window must be closed while anything is freed.
 */
public final class FreeListSpace {
  private static final int NO_QUOTA = Integer.MAX_VALUE;

  private final FusumaHeap heap;
  private final FreeLists chunks = new FreeLists();
  private int end = Word.FIXED_WORDS;

  /** Allocation stops when so many words are in use. */
  private int usedLimit = NO_QUOTA;

  /** Where the latest window was used up to. Under stress the next begins there if it can. */
  private int rover;

  /** Where the last live object ended at the latest whole sweep. */
  private int liveEnd = Word.FIXED_WORDS;

  /** How far a sweep in steps has come, and the chunk that it made last. */
  private int sweep = Integer.MAX_VALUE;

  private int lastSwept;

  /** Whether the headroom at the top of the heap is kept from allocation as one piece. */
  private boolean topIsReserved;

  public FreeListSpace(FusumaHeap heap) {
    this.heap = heap;
    fitHeap();
  }

  // Allocation

  /** The address of room for an object, or {@link Collector#NO_ROOM}. */
  public int take(int words) {
    if (words > heap.windowWords()) {
      closeWindow();
      openWindow(words);
    }
    return heap.takeFromWindow(words);
  }

  public void closeWindow() {
    if (heap.limit() > Word.FIXED_WORDS) {
      rover = heap.free();
      chunks.add(heap.memory(), heap.free(), heap.limit());
      heap.setWindow(Word.FIXED_WORDS, Word.FIXED_WORDS);
    }
  }

  /** Lets so many more words be allocated before {@link #take} asks for a pause. */
  public void setQuota(int words) {
    closeWindow();
    usedLimit = usedWords() + words;
  }

  /**
   * Under stress the window moves on through a large chunk: were the space of an object reused as
   * soon as it was freed, a stale word for it would look good.
   */
  private void openWindow(int words) {
    int[] memory = heap.memory();
    int allowed = Math.min(room(), usedLimit - usedWords());
    if (words > allowed) {
      return;
    }
    boolean stressed = heap.stress() > 0;
    int chunk = find(memory, words);
    if (topIsReserved
        && chunk != FreeLists.NONE
        && chunk + Header.size(memory, chunk) == end
        && words > heap.usableEnd() - chunk) {
      int top = chunk;
      chunks.remove(memory, top);
      chunk = find(memory, words);
      chunks.add(memory, top, end);
    }
    if (chunk != FreeLists.NONE) {
      int chunkEnd = chunks.remove(memory, chunk);
      int usableEnd = topIsReserved && chunkEnd == end ? heap.usableEnd() : chunkEnd;
      int start = stressed && rover > chunk && words <= usableEnd - rover ? rover : chunk;
      heap.setWindow(start, Math.min(usableEnd, start + allowed));
      chunks.add(memory, chunk, start);
      chunks.add(memory, heap.limit(), chunkEnd);
    }
  }

  private int find(int[] memory, int words) {
    return heap.stress() > 0 ? chunks.findLarge(memory, words) : chunks.findSmall(memory, words);
  }

  /**
   * Headroom that is scattered in small chunks is of no use when it is needed, so a collector that
   * fragments the heap may keep it whole.
   */
  public void setTopReserved(boolean reserved) {
    topIsReserved = reserved;
  }

  /** The words that can still be allocated, in pieces of any size. */
  public int room() {
    return chunks.words() + heap.windowWords() - heap.heldWords();
  }

  public int usedWords() {
    return end - Word.FIXED_WORDS - chunks.words() - heap.windowWords();
  }

  // Freeing

  /** Frees a run of dead objects, and merges it with a free chunk that follows. */
  public void free(int start, int stop) {
    int[] memory = heap.memory();
    heap.poison(start, stop);
    chunks.add(
        memory,
        start,
        stop < end && Header.isFree(memory[stop]) ? chunks.remove(memory, stop) : stop);
  }

  /** Makes one chunk of each run of unmarked objects and free chunks, and clears the marks. */
  public void sweepAll() {
    closeWindow();
    chunks.clear();
    int[] memory = heap.memory();
    int free = Word.FIXED_WORDS;

    for (int scan = Word.FIXED_WORDS; scan < memory.length; ) {
      int header = memory[scan];
      int next = scan + Header.size(memory, scan, header);
      if (Header.isMarked(header)) {
        memory[scan] = header & ~Header.MARK;
        if (scan > free) {
          chunks.add(memory, free, scan);
        }
        free = next;
      } else if (!Header.isFree(header)) {
        next = heap.model.skipDeadConses(memory, next, memory.length);
        heap.poison(scan, next);
      }
      scan = next;
    }
    chunks.add(memory, free, end);
    liveEnd = free;
  }

  /** After {@link #sweepAll}: takes in the words that the heap has gained. */
  public void fitHeap() {
    if (end < heap.size()) {
      if (liveEnd < end) {
        chunks.remove(heap.memory(), liveEnd);
      }
      end = heap.size();
      chunks.add(heap.memory(), liveEnd, end);
    }
  }

  // Sweeping in steps. The free chunks ahead of the sweep stay in use.

  public void beginSweep() {
    sweep = Word.FIXED_WORDS;
    lastSwept = FreeLists.NONE;
  }

  public boolean isSweeping() {
    return sweep < end;
  }

  /** Whether a sweep in steps has yet to come to this address. */
  public boolean isUnswept(int address) {
    return address >= sweep;
  }

  /** Sweeps up to so many objects and chunks, and returns how many. */
  public int sweepSome(int budget) {
    closeWindow();
    int[] memory = heap.memory();
    int scan = sweep;
    int free = scan;
    if (Header.isFree(memory[lastSwept]) && lastSwept + Header.size(memory, lastSwept) == scan) {
      chunks.remove(memory, lastSwept);
      free = lastSwept;
    }
    int visited = 0;
    for (; visited < budget && scan < end; visited++) {
      int header = memory[scan];
      int next = scan + Header.size(memory, scan, header);
      if (Header.isMarked(header)) {
        memory[scan] = header & ~Header.MARK;
        chunks.add(memory, free, scan);
        free = next;
      } else if (Header.isFree(header)) {
        chunks.remove(memory, scan);
      } else {
        heap.poison(scan, next);
      }
      scan = next;
    }
    chunks.add(memory, free, scan);
    lastSwept = free < scan ? free : FreeLists.NONE;
    sweep = scan < end ? scan : Integer.MAX_VALUE;
    return visited;
  }

  // The view

  public List<HeapSpan> spans() {
    return List.of(new HeapSpan(Word.FIXED_WORDS, heap.free()), new HeapSpan(heap.limit(), end));
  }

  public void check(HeapView.Faults faults) {
    chunks.check(heap.memory(), faults);
  }
}
