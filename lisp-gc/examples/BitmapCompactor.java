import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import utilisp.gc.plugin.CollectorInfo;
import utilisp.gc.plugin.PluginCollector;
import utilisp.gc.plugin.PluginHeap;

/**
 * Sliding compaction that stores no new address: one is worked out from a bitmap of the live words
 * and a small table, as in the Compressor of Kermany and Petrank (2006).
 */
@CollectorInfo(name = "bitmap", description = "sliding compaction by a bitmap of the live words")
public final class BitmapCompactor extends PluginCollector {
  private final BitSet live = new BitSet();
  private final Deque<Integer> unscanned = new ArrayDeque<>();

  /** The bitmap in groups of 64 words, and where each group's first live word goes. */
  private long[] groups;

  private int[] destinations;

  /** The objects lie below this address, and the free words from it on. */
  private int free;

  public BitmapCompactor(PluginHeap heap) {
    super(heap);
    free = heap.start();
  }

  @Override
  public int allocate(int words) {
    if (words > heap.end() - free) {
      return NO_ROOM;
    }
    free += words;
    return free - words;
  }

  @Override
  public void collect() {
    live.clear();
    heap.forEachRoot(root -> markFrom(heap.target(root)));
    heap.passEnded("mark", live.cardinality(), "words");
    heap.traceWeak(live::get, this::markFrom);

    computeDestinations();
    heap.passEnded("compute destinations", groups.length, "groups");

    heap.forEachRoot(this::update);
    heap.forEachWeakRoot(this::update);
    heap.scanEnded("update ordinary objects", updateObjects(false), "objects");
    heap.scanEnded("update meta-objects", updateObjects(true), "objects");

    slide();
    heap.scanEnded("slide", free - heap.start(), "words");
  }

  private int markFrom(int object) {
    mark(object);
    while (!unscanned.isEmpty()) {
      heap.scan(unscanned.pop(), slot -> mark(heap.target(slot)));
    }
    return object;
  }

  private void mark(int object) {
    if (!live.get(object)) {
      live.set(object, object + heap.sizeOf(object));
      unscanned.push(object);
    }
  }

  private void computeDestinations() {
    groups = live.toLongArray();
    destinations = new int[groups.length];
    int to = heap.start();
    for (int group = 0; group < groups.length; group++) {
      destinations[group] = to;
      to += Long.bitCount(groups[group]);
    }
  }

  /** An object slides down until only the live words below it are left below it. */
  private int newAddress(int object) {
    long below = groups[object / 64] & ((1L << (object % 64)) - 1);
    return destinations[object / 64] + Long.bitCount(below);
  }

  private void update(int slot) {
    heap.setTarget(slot, newAddress(heap.target(slot)));
  }

  private int updateObjects(boolean meta) {
    int updated = 0;
    for (int object = live.nextSetBit(0); object >= 0; object = nextLive(object)) {
      if (heap.isMeta(object) == meta) {
        heap.forEachSlot(object, this::update);
        updated++;
      }
    }
    return updated;
  }

  private int nextLive(int object) {
    return live.nextSetBit(object + heap.sizeOf(object));
  }

  private void slide() {
    int to = heap.start();
    for (int object = live.nextSetBit(0); object >= 0; ) {
      int next = nextLive(object);
      heap.free(to, object);
      heap.move(object, to);
      to += heap.sizeOf(to);
      object = next;
    }
    heap.free(to, free);
    free = to;
  }
}
