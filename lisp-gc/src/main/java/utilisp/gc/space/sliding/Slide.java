package utilisp.gc.space.sliding;

import utilisp.gc.driver.HeapSpan;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;

/**
 * One area in the course of one compaction: the objects in {@code [start, end)} are walked upward,
 * and the live ones packed from {@link #destination} on.
 */
public final class Slide {
  /** Up to this size a loop copies faster than {@link System#arraycopy} starts. */
  private static final int SHORT_COPY_WORDS = 8;

  private final int[] memory;
  private final FusumaHeap heap;
  public final int start;
  public final int end;
  public final int destination;
  public final int liveWords;

  /**
   * Objects can only slide down, so a destination among them is reached by lifting all afterwards.
   */
  private final int lift;

  private final ObjectModel model;

  public Slide(FusumaHeap heap, HeapSpan span, int destination, int liveWords) {
    this.heap = heap;
    memory = heap.memory();
    model = heap.model;
    start = span.start();
    end = span.end();
    this.destination = destination;
    this.liveWords = liveWords;
    lift = destination > start && destination < end ? destination - start : 0;
  }

  /** The first live object at or above an address, or {@link #end}. */
  public int liveFrom(int address) {
    return address == end || Threading.isLive(memory[address]) ? address : bridge(address);
  }

  /** The first live object above one whose header is in place, or {@link #end}. */
  public int liveAfter(int object) {
    return liveFrom(object + Header.size(memory, object));
  }

  /** Makes one free chunk of a run of garbage, so that later passes cross it in one step. */
  private int bridge(int first) {
    int address = first;
    while (address < end && !Threading.isLive(memory[address])) {
      address = model.skipDeadConses(memory, address + Header.size(memory, address), end);
    }
    Header.writeFree(memory, first, address - first);
    return address;
  }

  /**
   * Clears the marks of the area's objects below an address, which are all live, unthreaded and
   * where they belong. Returns where the rest of the area starts.
   */
  int keepBelow(int settled) {
    int scan = start;
    int liveCons = model.consHeader | Header.MARK;
    while (scan < Math.min(settled, end)) {
      int header = memory[scan];
      memory[scan] = header & ~Header.MARK;
      if (header == liveCons) {
        scan += Header.smallSize(liveCons);
      } else {
        scan += Header.size(memory, scan, header);
      }
    }

    return scan;
  }

  /** Moves every live object, once no pointer is left to update. */
  public void moveAll() {
    int to = destination;
    for (int scan = liveFrom(start); scan < end; ) {
      int size = move(scan, to, memory[scan]);
      to += size;
      scan = liveFrom(scan + size);
    }
  }

  /** Moves an object whose header is at hand, clears its mark and returns its size. */
  int move(int from, int newAddress, int header) {
    int to = newAddress - lift;
    int size = Header.size(memory, from, header);
    if (size > SHORT_COPY_WORDS) {
      System.arraycopy(memory, from, memory, to, size);
    } else {
      for (int i = 1; i < size; i++) {
        memory[to + i] = memory[from + i];
      }
    }
    memory[to] = header & ~Header.MARK;
    return size;
  }

  /** Brings the moved objects to their destination, if they could not slide there. */
  public void lift() {
    if (lift > 0) {
      System.arraycopy(memory, start, memory, destination, liveWords);
    }
  }

  /** The same, and under stress poisons the space that they have left. */
  public void finish() {
    lift();
    heap.poisonVacated(new HeapSpan(start, end), destination, destination + liveWords);
  }
}
