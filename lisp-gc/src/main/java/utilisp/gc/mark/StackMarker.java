package utilisp.gc.mark;

/** Marks depth first with a stack of fixed size. What does not fit is found by rescanning. */
public final class StackMarker extends ScanningMarker {
  private static final int DEFAULT_CAPACITY = 1 << 14;

  private final int[] stack;
  private int depth;

  public StackMarker(MarkSpace space) {
    this(space, DEFAULT_CAPACITY);
  }

  public StackMarker(MarkSpace space, int capacity) {
    super(space);
    stack = new int[capacity];
  }

  @Override
  public void reach(int word) {
    int address = space.mark(word);
    if (address == MarkSpace.NONE) {
      return;
    }
    if (depth < stack.length) {
      stack[depth++] = address;
    } else {
      leave(address);
    }
  }

  @Override
  void drain() {
    while (depth > 0) {
      space.scan(stack[--depth], this);
    }
  }
}
