import java.util.ArrayDeque;
import java.util.Deque;
import utilisp.gc.plugin.CollectorInfo;
import utilisp.gc.plugin.PluginCollector;
import utilisp.gc.plugin.PluginHeap;

/**
 * Copying between two halves in depth-first order, which lays a list out cell after cell (Fenichel
 * and Yochelson 1969). Where Cheney needs no stack, this has one of slots.
 */
@CollectorInfo(
    name = "depth-first",
    description = "depth-first copying between two half-spaces",
    spaces = 2)
public final class DepthFirstCopier extends PluginCollector {
  private final Deque<Integer> slots = new ArrayDeque<>();
  private int halfWords;

  /** The half in use begins here, and its objects end there. */
  private int bottom;

  private int free;

  public DepthFirstCopier(PluginHeap heap) {
    super(heap);
    halfWords = (heap.end() - heap.start()) / 2;
    bottom = heap.start();
    free = bottom;
  }

  @Override
  public int allocate(int words) {
    if (words > bottom + halfWords - free) {
      return NO_ROOM;
    }
    free += words;
    return free - words;
  }

  @Override
  public void collect() {
    int oldBottom = bottom;
    int oldFree = free;
    bottom = bottom == heap.start() ? heap.start() + halfWords : heap.start();
    free = bottom;
    heap.forEachRoot(root -> heap.setTarget(root, copyAllFrom(heap.target(root))));
    heap.passEnded("copy", free - bottom, "words");
    heap.traceWeak(this::isReached, this::copyAllFrom);
    heap.free(oldBottom, oldFree);
  }

  private boolean isCopy(int object) {
    return object >= bottom && object < free;
  }

  private boolean isReached(int object) {
    return isCopy(object) || heap.copyOf(object) != PluginHeap.NONE;
  }

  private int copyAllFrom(int object) {
    int copy = forward(object);
    while (!slots.isEmpty()) {
      int slot = slots.pop();
      heap.setTarget(slot, forward(heap.target(slot)));
    }
    return copy;
  }

  private int forward(int object) {
    if (!isReached(object)) {
      int to = allocate(heap.sizeOf(object));
      heap.copy(object, to);
      heap.scan(to, slots::push);
    }
    return isCopy(object) ? object : heap.copyOf(object);
  }

  /** Only the lower half starts at the same address in a larger heap, so the objects go there. */
  @Override
  public void grown() {
    if (bottom != heap.start()) {
      collect();
    }
    halfWords = (heap.end() - heap.start()) / 2;
  }
}
