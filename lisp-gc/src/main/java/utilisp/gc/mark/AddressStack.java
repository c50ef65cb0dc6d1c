package utilisp.gc.mark;

import java.util.ArrayList;
import java.util.List;

/** A stack of any depth. It grows by segments, so that no push has to copy what is there. */
public final class AddressStack {
  private static final int SEGMENT_SIZE = 1 << 10;

  private final List<int[]> segments = new ArrayList<>();
  private int[] top = new int[SEGMENT_SIZE];
  private int fullSegments;
  private int depthInTop;

  public AddressStack() {
    segments.add(top);
  }

  public boolean isEmpty() {
    return depthInTop == 0 && fullSegments == 0;
  }

  public void push(int address) {
    if (depthInTop == SEGMENT_SIZE) {
      if (fullSegments + 1 == segments.size()) {
        segments.add(new int[SEGMENT_SIZE]);
      }
      top = segments.get(++fullSegments);
      depthInTop = 0;
    }
    top[depthInTop++] = address;
  }

  public int pop() {
    if (depthInTop == 0) {
      top = segments.get(--fullSegments);
      depthInTop = SEGMENT_SIZE;
    }
    return top[--depthInTop];
  }

  public void clear() {
    top = segments.get(0);
    fullSegments = 0;
    depthInTop = 0;
  }
}
