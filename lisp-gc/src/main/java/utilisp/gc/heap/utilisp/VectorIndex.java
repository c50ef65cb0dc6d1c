package utilisp.gc.heap.utilisp;

import java.util.Arrays;
import utilisp.gc.Word;

/**
 * Finds the vector that a reference leads into, in bounded time.
 *
 * <p>No element looks like an object tag, so the vector begins at the nearest tag below. The search
 * stops at the edge of a card of {@value #CARD_WORDS} words, where a table made with the heap names
 * the vector that lies across it. An entry is read only if some vector does, so none is ever
 * erased.
 */
public final class VectorIndex {
  private static final int CARD_BITS = 7;
  private static final int CARD_WORDS = 1 << CARD_BITS;

  private int[] memory;
  private int[] vectorAcross;

  VectorIndex(int[] memory) {
    this.memory = memory;
    this.vectorAcross = new int[(memory.length >>> CARD_BITS) + 1];
  }

  void setMemory(int[] replacement) {
    memory = replacement;
  }

  /** Makes room for a heap of this size. */
  void cover(int heapWords) {
    vectorAcross =
        Arrays.copyOf(vectorAcross, Math.max(vectorAcross.length, (heapWords >>> CARD_BITS) + 1));
  }

  /** Must hear of every vector that is made or moved. */
  public void add(int address, int words) {
    int lastCard = (address + words - 1) >>> CARD_BITS;
    for (int card = (address >>> CARD_BITS) + 1; card <= lastCard; card++) {
      vectorAcross[card] = address;
    }
  }

  /** The address of the object that begins at this address, or else of the vector around it. */
  public int objectAt(int address) {
    int edge = address & -CARD_WORDS;
    for (int cell = address; cell >= edge; cell--) {
      if (Word.isObjectTag(memory[cell])) {
        return cell;
      }
    }
    return vectorAcross[address >>> CARD_BITS];
  }
}
