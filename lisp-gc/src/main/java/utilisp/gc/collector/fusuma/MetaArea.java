package utilisp.gc.collector.fusuma;

import utilisp.gc.HeapView.Faults;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;

/**
 * The meta-objects, which fill the heap downward from its top and must be walked that way.
 *
 * <pre>
 * start                                          end
 *   | header C | ...  | header B | ... | header A | sentinel |
 *                       note: C's size   note: B's  note: A's
 * </pre>
 *
 * An object's size is its <em>boundary tag</em>, kept in the header above it, so it costs no word.
 * A size too large for a note is tagged 0: such an object has it in its own last word.
 */
final class MetaArea {
  static final int SENTINEL_WORDS = 1;

  /** The lowest meta-object, or the sentinel if there is none. */
  int start;

  /** The sentinel. */
  int end;

  private final FusumaHeap heap;

  /** An empty area, whose sentinel is written at {@code end}. */
  MetaArea(FusumaHeap heap, int end) {
    this.heap = heap;
    this.end = end;
    start = end;
    Header.writeFree(heap.memory(), end, SENTINEL_WORDS);
  }

  /** Makes room for one more object, and returns its address. The caller writes its header. */
  int add(int words) {
    int[] memory = heap.memory();
    memory[start] = Header.withNote(memory[start], words <= Header.FIELD_MAX ? words : 0);
    start -= words;
    return start;
  }

  /**
   * The size of the object just below an address, given the header that belongs at that address.
   */
  int sizeBelow(int address, int header) {
    return Header.note(header) != 0 ? Header.note(header) : heap.memory()[address - 1];
  }

  void shiftDown(int words) {
    if (words > 0) {
      System.arraycopy(
          heap.memory(), start, heap.memory(), start - words, end + SENTINEL_WORDS - start);
      start -= words;
      end -= words;
    }
  }

  HeapSpan span() {
    return new HeapSpan(start, end);
  }

  /** Checks that the downward walk meets the same objects as the upward one. */
  void checkBoundaryTags(Faults faults) {
    int[] memory = heap.memory();
    if (!Header.isFree(memory[end])) {
      throw faults.at(end, "the sentinel above the meta-objects is gone");
    }
    for (int address = start; address < end; ) {
      int size = Header.size(memory, address);
      address += size;
      if (sizeBelow(address, memory[address]) != size) {
        throw faults.at(address, "the boundary tag is not the size of the object below, " + size);
      }
    }
  }
}
