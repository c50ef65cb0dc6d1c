package utilisp.gc;

/**
 * A few root cells outside the stack, made by {@link Roots}. The array is never replaced, so
 * compiled code may treat it as a constant.
 *
 * <p>A weak block keeps nothing alive: a cell follows its object while that lives and then holds
 * {@link Word#CLEARED}. Read its cells with {@link Heap#readWeak}, which has the read barrier.
 */
public final class RootBlock {
  public final int[] words;
  private final String name;
  private final boolean weak;
  final int index;

  /** Whether the heap made it for itself, so that it goes when the heap is replaced. */
  boolean belongsToHeap;

  RootBlock(String name, int size, boolean weak, int index) {
    this.words = new int[size];
    this.name = name;
    this.weak = weak;
    this.index = index;
  }

  /** What the block is for, as reports name it. */
  public String name() {
    return name;
  }

  public boolean isWeak() {
    return weak;
  }
}
