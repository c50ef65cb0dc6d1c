package utilisp.gc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Every word outside the heap that a collector must know: one stack, for temporaries and saved
 * bindings, and any number of small blocks.
 *
 * <p>Each root cell has a number below 2<sup>28</sup>, so that a threading collector can link it
 * into a chain as it does a heap cell. The fields of {@code nil} and {@code t} are roots too, but
 * they lie in the heap and are not listed here.
 */
public final class Roots {
  /** Words above {@link #limit} that may be written between two checks for overflow. */
  public static final int STACK_SLACK = 1024;

  public static final int MAX_STACK_WORDS = (1 << 26) - 2 * STACK_SLACK;

  /** Small, because touching the pages of a full-sized stack would double the start-up time. */
  private static final int FIRST_STACK_WORDS = 1 << 13;

  private static final int RESERVE_WORDS = 1 << 14;

  private static final int BLOCK_BITS = 8;
  public static final int MAX_BLOCK_WORDS = 1 << BLOCK_BITS;
  private static final int FIRST_BLOCK_CELL = 1 << 27;
  private static final int MAX_BLOCKS = FIRST_BLOCK_CELL >> BLOCK_BITS;

  /**
   * Every cell below {@link #top} holds a value, a marker or a bound symbol. Replaced when it
   * grows: never hold it across a push or a call.
   */
  public int[] stack;

  /** The stack cannot grow beyond this many words, but for {@link #lendReserve}. */
  public final int capacity;

  /** The first free cell. The evaluator keeps its own copy and stores it here before it calls. */
  public int top;

  /** The heap that the words point into. */
  @SuppressWarnings("NullAway.Init") // Its constructor sets this.
  Heap heap;

  private int limit;
  private int allowed;
  private @Nullable RootBlock[] blocks = new RootBlock[16];
  private final BitSet used = new BitSet();

  Roots(int stackWords) {
    capacity = stackWords;
    allowed = stackWords;
    limit = Math.min(stackWords, FIRST_STACK_WORDS);
    stack = new int[limit + STACK_SLACK];
  }

  /** The stack must grow when {@link #top} passes this. */
  public int limit() {
    return limit;
  }

  /** Lets the stack pass its capacity a little, so that cleanups can run after an overflow. */
  public void lendReserve() {
    allowed = Math.min(capacity + Math.min(capacity, RESERVE_WORDS), MAX_STACK_WORDS);
  }

  /** Ends the loan, unless it is still in use. This may lower {@link #limit}. */
  public void reclaimReserve() {
    if (top < capacity) {
      allowed = capacity;
      limit = Math.min(limit, capacity);
    }
  }

  /** Raises {@link #limit} to at least {@code words}; false if the capacity does not allow it. */
  boolean grow(int words) {
    if (words > allowed) {
      return false;
    }
    try {
      int raised = Math.min(allowed, 2 * words);
      if (raised + STACK_SLACK > stack.length) {
        stack = Arrays.copyOf(stack, raised + STACK_SLACK);
      }
      limit = raised;
      return true;
    } catch (OutOfMemoryError _) {
      return false;
    }
  }

  /** A block of strong roots, all {@code nil}. */
  public RootBlock newBlock(String name, int size) {
    return add(name, size, false);
  }

  /** A block of weak roots, all {@code nil}. */
  public RootBlock newWeakBlock(String name, int size) {
    return add(name, size, true);
  }

  public void release(RootBlock block) {
    if (blocks[block.index] == block) {
      blocks[block.index] = null;
      used.clear(block.index);
    }
  }

  private RootBlock add(String name, int size, boolean weak) {
    int index = used.nextClearBit(0);
    if (size > MAX_BLOCK_WORDS || index >= MAX_BLOCKS) {
      throw new IllegalStateException("no room for " + size + " more roots for " + name);
    }
    if (index >= blocks.length) {
      blocks = Arrays.copyOf(blocks, 2 * index);
    }
    RootBlock block = new RootBlock(name, size, weak, index);
    blocks[index] = block;
    used.set(index);
    return block;
  }

  /** Says that the blocks made so far are the heap's own. */
  public void giveBlocksToHeap() {
    for (RootBlock block : blocks) {
      if (block != null) {
        block.belongsToHeap = true;
      }
    }
  }

  boolean belongsToHeap(int cell) {
    return cell >= FIRST_BLOCK_CELL && blockOf(cell).belongsToHeap;
  }

  /** Hides every block from collectors, and returns them. Their numbers stay taken. */
  List<RootBlock> withdrawBlocks() {
    List<RootBlock> withdrawn = new ArrayList<>();
    for (RootBlock block : blocks) {
      if (block != null) {
        withdrawn.add(block);
      }
    }
    Arrays.fill(blocks, null);
    return withdrawn;
  }

  void reinstate(RootBlock withdrawn) {
    blocks[withdrawn.index] = withdrawn;
  }

  /** Gives the number of each strong root cell that holds a pointer or a bound symbol. */
  public void forEachStrong(IntConsumer action) {
    for (int cell = 0; cell < top; cell++) {
      if (Word.isTraced(stack[cell])) {
        action.accept(cell);
      }
    }
    forEachInBlocks(false, action);
  }

  /**
   * Gives the number of each weak root cell that holds a pointer other than {@code nil}. That one
   * neither moves nor dies, and fills most of the thousands of cells of the caches.
   */
  public void forEachWeak(IntConsumer action) {
    forEachInBlocks(true, action);
  }

  private void forEachInBlocks(boolean weak, IntConsumer action) {
    for (RootBlock block : blocks) {
      if (block != null && block.isWeak() == weak) {
        int first = FIRST_BLOCK_CELL + (block.index << BLOCK_BITS);
        for (int i = 0; i < block.words.length; i++) {
          int word = block.words[i];
          if (Word.isTraced(word) && !(weak && word == Word.NIL)) {
            action.accept(first + i);
          }
        }
      }
    }
  }

  public int get(int cell) {
    return cell < FIRST_BLOCK_CELL ? stack[cell] : blockOf(cell).words[cell % MAX_BLOCK_WORDS];
  }

  public void set(int cell, int word) {
    if (cell < FIRST_BLOCK_CELL) {
      stack[cell] = word;
    } else {
      blockOf(cell).words[cell % MAX_BLOCK_WORDS] = word;
    }
  }

  /** Names a root cell for a report. */
  public String describe(int cell) {
    return cell < FIRST_BLOCK_CELL
        ? "stack[" + cell + "]"
        : blockOf(cell).name() + "[" + cell % MAX_BLOCK_WORDS + "]";
  }

  private RootBlock blockOf(int cell) {
    return Objects.requireNonNull(blocks[(cell - FIRST_BLOCK_CELL) >> BLOCK_BITS]);
  }
}
