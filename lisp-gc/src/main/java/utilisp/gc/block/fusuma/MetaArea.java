package utilisp.gc.block.fusuma;

import utilisp.gc.HeapView.Faults;
import utilisp.gc.block.Header;
import utilisp.gc.block.Span;

/**
 * The meta-objects, which fill the block downward from its top and must be walked that way.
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
  final int end;

  private final int[] memory;

  /** An empty area, whose sentinel is written at {@code end}. */
  MetaArea(int[] memory, int end) {
    this.memory = memory;
    this.end = end;
    start = end;
    Header.writeFree(memory, end, SENTINEL_WORDS);
  }

  /** Makes room for one more object, and returns its address. The caller writes its header. */
  int add(int words) {
    memory[start] = Header.withNote(memory[start], words <= Header.FIELD_MAX ? words : 0);
    start -= words;
    return start;
  }

  /**
   * The size of the object just below an address, given the header that belongs at that address.
   */
  int sizeBelow(int address, int header) {
    return Header.note(header) != 0 ? Header.note(header) : memory[address - 1];
  }

  Span span() {
    return new Span(start, end);
  }

  /** Checks that the downward walk meets the same objects as the upward one. */
  void checkBoundaryTags(Faults faults) {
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
