package utilisp.core.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import utilisp.gc.Heap;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;

/**
 * A breadth-first search of what a heap's strong pointers reach. It changes nothing, takes no
 * barrier, and is stale after the next allocation.
 *
 * <p>Objects are numbered as visits, in the order reached, so following {@link #parent} from a
 * visit gives a shortest path back to a start.
 */
final class Reachability {
  /** The parent of a start, and the visit of an object that has not been reached. */
  static final int NONE = -1;

  private static final int FIRST_VISITS = 1 << 10;

  private final Heap heap;
  private final int[] memory;
  private final BitSet reached = new BitSet();

  /** For each key that has not been reached, the visits of the ephemerons that wait for it. */
  private final Map<Integer, List<Integer>> waiting = new HashMap<>();

  private final IntConsumer followSlot = this::followSlot;
  private int[] objects = new int[FIRST_VISITS];
  private int[] parents = new int[FIRST_VISITS];
  private int visits;
  private int scanned;

  Reachability(Heap heap) {
    this.heap = heap;
    this.memory = heap.memory();
  }

  /** All that a full collection would keep for the sake of a root. */
  static Reachability fromRoots(Heap heap) {
    Reachability trace = new Reachability(heap);
    trace.start(Word.NIL);
    trace.start(Word.T);
    heap.roots.forEachStrong(cell -> trace.start(heap.roots.get(cell)));
    trace.drain();
    return trace;
  }

  /** Starts from any word; returns its visit, or {@link #NONE} if it leads to nothing new. */
  int start(int word) {
    return reach(word, NONE) ? visits - 1 : NONE;
  }

  /** Counts an object as reached, but does not look into it. */
  void block(int object) {
    reached.set(Word.address(object));
  }

  /** Follows pointers until nothing new is reached. */
  void drain() {
    for (; scanned < visits; scanned++) {
      int object = objects[scanned];
      switch (heap.kindOf(object)) {
        case WEAK_CONS -> reach(field(object, WeakFormat.CDR), scanned);
        case EPHEMERON -> scanEphemeron(object);
        default -> heap.forEachSlot(object, followSlot);
      }
      List<Integer> woken = waiting.isEmpty() ? null : waiting.remove(object);
      if (woken != null) {
        woken.forEach(this::followValue);
      }
    }
  }

  boolean hasReached(int object) {
    return reached.get(Word.address(object));
  }

  int visitOf(int object) {
    for (int visit = 0; visit < visits; visit++) {
      if (objects[visit] == object) {
        return visit;
      }
    }
    return NONE;
  }

  int object(int visit) {
    return objects[visit];
  }

  int parent(int visit) {
    return parents[visit];
  }

  /** The object that a pointer or a bound symbol keeps alive. */
  int objectOf(int word) {
    return heap.objectOf(heap.resolve(Word.symbolOf(word)));
  }

  private void scanEphemeron(int ephemeron) {
    int key = field(ephemeron, WeakFormat.KEY);
    int state = field(ephemeron, WeakFormat.STATE);
    if (WeakFormat.isDue(state)) {
      reach(key, scanned);
      reach(state, scanned);
    }
    if (!Word.isTraced(key) || hasReached(objectOf(key))) {
      followValue(scanned);
    } else {
      waiting.computeIfAbsent(objectOf(key), unused -> new ArrayList<>()).add(scanned);
    }
  }

  private void followValue(int ephemeronVisit) {
    reach(field(objects[ephemeronVisit], WeakFormat.VALUE), ephemeronVisit);
    reach(field(objects[ephemeronVisit], WeakFormat.FUNCTION), ephemeronVisit);
  }

  private int field(int object, int offset) {
    return memory[heap.payload(object) + offset];
  }

  private void followSlot(int cell) {
    reach(memory[cell], scanned);
  }

  private boolean reach(int word, int parent) {
    if (!Word.isTraced(word)) {
      return false;
    }
    int object = objectOf(word);
    if (hasReached(object)) {
      return false;
    }
    block(object);
    if (visits == objects.length) {
      objects = Arrays.copyOf(objects, 2 * visits);
      parents = Arrays.copyOf(parents, 2 * visits);
    }
    objects[visits] = object;
    parents[visits++] = parent;
    return true;
  }
}
