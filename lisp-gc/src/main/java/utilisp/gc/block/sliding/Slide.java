package utilisp.gc.block.sliding;

import utilisp.gc.block.BlockHeap;
import utilisp.gc.block.Header;
import utilisp.gc.block.ObjectModel;

/**
 * One area in the course of one compaction: the objects in {@code [start, end)} are walked upward,
 * and the live ones packed from {@link #destination} on, in an array that may be another one.
 */
public final class Slide {
  /** Up to this size a loop copies faster than {@link System#arraycopy} starts. */
  private static final int SHORT_COPY_WORDS = 8;

  private final int[] memory;
  public final int[] target;
  public final int start;
  public final int end;
  public final int destination;
  private final ObjectModel model;

  public Slide(BlockHeap heap, int[] target, int start, int end, int destination) {
    this.memory = heap.memory();
    this.target = target;
    this.start = start;
    this.end = end;
    this.destination = destination;
    model = heap.model;
  }

  /** The first live object at or above an address, or {@link #end}. */
  public int liveFrom(int address) {
    return address == end || Threading.isLive(memory[address]) ? address : bridge(address);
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
    if (target != memory) {
      System.arraycopy(memory, start, target, start, scan - start);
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
  int move(int from, int to, int header) {
    int size = Header.size(memory, from, header);
    if (size > SHORT_COPY_WORDS) {
      System.arraycopy(memory, from, target, to, size);
    } else {
      for (int i = 1; i < size; i++) {
        target[to + i] = memory[from + i];
      }
    }
    target[to] = header & ~Header.MARK;
    return size;
  }
}
