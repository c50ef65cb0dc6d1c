package utilisp.gc.collector.morris;

import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.mark.Marks;

/**
 * Morris's threading (figures 10 and 11 of the paper). The first word of a symbol or a cons starts
 * a chain of links through the cells that pointed to it, and its own old content ends the chain.
 *
 * <pre>
 * 0 0 |  address of a heap cell | 1 0
 * 1 0 |  number of a root cell  | 1 b     b: the cell held a bound symbol
 * </pre>
 */
final class Chains {
  /** The stop bit, which is idle once marking is over. */
  static final int REVERSED = Marks.STOP;

  private static final int WAS_BOUND = Marks.MARK;
  private static final int ROOT_LINK = Word.BOUND_TAG;

  private Chains() {}

  /** Gives {@code cell}, which stands for {@code word}, a place in the chain of that object. */
  static void thread(int[] memory, int cell, int word) {
    memory[cell] = memory[address(word)];
    memory[address(word)] = pointer(cell) | REVERSED;
  }

  static void threadRoot(int[] memory, Roots roots, int root) {
    int word = roots.get(root);
    int target = address(Word.symbolOf(word));
    roots.set(root, memory[target]);
    memory[target] =
        ROOT_LINK | pointer(root) | REVERSED | (Word.isBoundSymbol(word) ? WAS_BOUND : 0);
  }

  /**
   * Writes {@code newPointer} into every cell of a chain, which may be empty.
   *
   * @param first what the object's first word holds
   * @return what it held before any threading, without its mark
   */
  static int unthread(int[] memory, Roots roots, int first, int newPointer) {
    int link = first;
    while ((link & REVERSED) != 0) {
      if ((link & ROOT_LINK) == 0) {
        int cell = address(link);
        link = memory[cell];
        memory[cell] = newPointer;
      } else {
        link = unthreadRoot(roots, link, newPointer);
      }
    }
    return link & ~Marks.MARK;
  }

  private static int unthreadRoot(Roots roots, int link, int newPointer) {
    int root = address(link & ~ROOT_LINK);
    int next = roots.get(root);
    roots.set(root, (link & WAS_BOUND) != 0 ? Word.boundSymbol(newPointer) : newPointer);
    return next;
  }
}
