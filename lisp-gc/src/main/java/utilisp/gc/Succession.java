package utilisp.gc;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Replaces a heap by one of another collector, under the same {@link Roots}: to those who hold
 * roots, it is one more collection that moves everything.
 *
 * <p>While it lasts, the roots' old contents are set aside, so the new heap can be filled, and can
 * collect, as if it were alone. The old heap can be read but must not allocate. It ends with {@link
 * #commit} or {@link #abandon}.
 */
public final class Succession {
  private final Heap old;
  private final Roots roots;
  private final int[] stack;
  private final List<RootBlock> blocks;

  public Succession(Heap old) {
    this.old = old;
    this.roots = old.roots;
    stack = Arrays.copyOf(roots.stack, roots.top);
    blocks = roots.withdrawBlocks();
    roots.top = 0;
  }

  /** Gives each pointer in a strong root that is to be carried over. Call it before any begins. */
  public static void forEachCarriedRoot(Heap heap, IntConsumer action) {
    heap.roots.forEachStrong(cell -> {
      if (!heap.roots.belongsToHeap(cell)) {
        action.accept(Word.symbolOf(heap.roots.get(cell)));
      }
    });
  }

  /** Makes the empty successor. */
  public Heap newHeap(CollectorPlan collector, HeapOptions options) {
    Heap next = collector.newHeap(options.withRoots(roots));
    roots.giveBlocksToHeap();
    return next;
  }

  /**
   * Puts the roots back, pointing into the new heap.
   *
   * @param copyOf gives the copy of an old object, or {@link Word#CLEARED} if it has none
   * @param weakCopyOf the same for weak roots
   */
  public void commit(Heap next, IntUnaryOperator copyOf, IntUnaryOperator weakCopyOf) {
    forward(stack, copyOf, Word.NIL);
    restoreStack();
    for (RootBlock block : blocks) {
      roots.reinstate(block);
      if (block.belongsToHeap) {
        roots.release(block);
      } else if (block.isWeak()) {
        forward(block.words, weakCopyOf, Word.CLEARED);
      } else {
        forward(block.words, copyOf, Word.NIL);
      }
    }
    next.succeed(old);
  }

  private static void forward(int[] cells, IntUnaryOperator copyOf, int lost) {
    for (int i = 0; i < cells.length; i++) {
      if (Word.isTraced(cells[i])) {
        int copy = copyOf.applyAsInt(Word.symbolOf(cells[i]));
        cells[i] = copy == Word.CLEARED ? lost : copy | (cells[i] & Word.BOUND_TAG);
      }
    }
  }

  /** Puts the roots back as they were. To the roots made meanwhile, their objects have died. */
  public void abandon() {
    for (RootBlock block : roots.withdrawBlocks()) {
      Arrays.fill(block.words, Word.CLEARED);
      roots.reinstate(block);
      roots.release(block);
    }
    blocks.forEach(roots::reinstate);
    restoreStack();
    roots.heap = old;
  }

  private void restoreStack() {
    System.arraycopy(stack, 0, roots.stack, 0, stack.length);
    roots.top = stack.length;
  }
}
