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
public final class Reachability {
  /** The parent of a start, and the visit of an object that has not been reached. */
  public static final int NONE = AddressNumbers.NONE;

  private static final int FIRST_VISITS = 1 << 10;

  private final Heap heap;
  private final int[] memory;
  private final AddressNumbers visits;

  /** The visits that are not looked into. */
  private final BitSet leaves = new BitSet();

  /** For each key that has not been reached, the visits of the ephemerons that wait for it. */
  private final Map<Integer, List<Integer>> waiting = new HashMap<>();

  private final SlotReader slotReader = new SlotReader();
  private int[] parents = new int[FIRST_VISITS];
  private int scanned;

  // The two ends of a pointer that is to be ignored.
  private int cutHolder = Word.ABSENT;
  private int cutTarget = Word.ABSENT;

  public Reachability(Heap heap) {
    this.heap = heap;
    this.memory = heap.memory();
    this.visits = new AddressNumbers(memory.length);
  }

  /** All that a full collection would keep for the sake of a root. */
  public static Reachability fromRoots(Heap heap) {
    Reachability search = new Reachability(heap);
    search.start(Word.NIL);
    search.start(Word.T);
    heap.roots.forEachStrong(cell -> search.start(heap.roots.get(cell)));
    search.drain();
    return search;
  }

  /** Has the search ignore one object's pointers to another. */
  public void cut(int holder, int target) {
    cutHolder = holder;
    cutTarget = target;
  }

  /** Starts from any word. */
  public void start(int word) {
    reach(word, NONE);
  }

  /** Visits an object that is yet to be reached, but never looks into it. */
  public void startAtLeaf(int object) {
    if (reach(object, NONE)) {
      leaves.set(count() - 1);
    }
  }

  /** Follows pointers until nothing new is reached. */
  public void drain() {
    IntConsumer reachFromScanned = word -> reach(word, scanned);
    for (; scanned < count(); scanned++) {
      int key = forEachHeld(scanned, reachFromScanned);
      if (key != Word.ABSENT) {
        waiting.computeIfAbsent(key, _ -> new ArrayList<>()).add(scanned);
      }
      List<Integer> woken = waiting.isEmpty() ? null : waiting.remove(visits.object(scanned));
      if (woken != null) {
        woken.forEach(ephemeron -> forEachHeld(ephemeron, word -> reach(word, ephemeron)));
      }
    }
  }

  /**
   * Gives the words that a visit's object holds strongly, as far as the search knows.
   *
   * @return the key for which an ephemeron still waits, or else {@link Word#ABSENT}
   */
  public int forEachHeld(int visit, IntConsumer action) {
    int object = visits.object(visit);
    if (leaves.get(visit)) {
      return Word.ABSENT;
    }
    switch (heap.kindOf(object)) {
      case WEAK_CONS -> action.accept(field(object, WeakFormat.CDR));
      case EPHEMERON -> {
        return forEachHeldByEphemeron(object, action);
      }
      default -> {
        slotReader.action = action;
        heap.forEachSlot(object, slotReader);
      }
    }
    return Word.ABSENT;
  }

  private int forEachHeldByEphemeron(int ephemeron, IntConsumer action) {
    int key = field(ephemeron, WeakFormat.KEY);
    int state = field(ephemeron, WeakFormat.STATE);
    if (WeakFormat.isDue(state)) {
      action.accept(key);
      action.accept(state);
    }
    if (Word.isTraced(key) && !hasReached(objectOf(key))) {
      return objectOf(key);
    }
    action.accept(field(ephemeron, WeakFormat.VALUE));
    action.accept(field(ephemeron, WeakFormat.FUNCTION));
    return Word.ABSENT;
  }

  public int count() {
    return visits.count();
  }

  public boolean hasReached(int object) {
    return visits.numberOf(object) != NONE;
  }

  /** The visit of the object that a word keeps alive, or {@link #NONE}. */
  public int visitOf(int word) {
    return Word.isTraced(word) ? visits.numberOf(objectOf(word)) : NONE;
  }

  public boolean isLeaf(int visit) {
    return leaves.get(visit);
  }

  public int parent(int visit) {
    return parents[visit];
  }

  /** A visit's object, for methods without a barrier. */
  public int object(int visit) {
    return heap.resolve(visits.object(visit));
  }

  /**
   * A visit's object as a program may hold it. In an incremental cycle this takes the read barrier,
   * which may move the object: the search cannot be continued afterwards.
   */
  public int value(int visit) {
    return heap.readWeak(new int[] {object(visit)}, 0);
  }

  /** The object that a pointer or a bound symbol keeps alive. */
  public int objectOf(int word) {
    return heap.objectOf(heap.resolve(Word.symbolOf(word)));
  }

  private int field(int object, int offset) {
    return memory[heap.payload(object) + offset];
  }

  private boolean reach(int word, int parent) {
    if (!Word.isTraced(word)) {
      return false;
    }
    int object = objectOf(word);
    if (hasReached(object)
        || (object == cutTarget && parent != NONE && visits.object(parent) == cutHolder)) {
      return false;
    }
    int visit = visits.add(object);
    if (visit == parents.length) {
      parents = Arrays.copyOf(parents, 2 * visit);
    }
    parents[visit] = parent;
    return true;
  }

  /** Turns slots into their words, with no Java object made for each of the heap's. */
  private final class SlotReader implements IntConsumer {
    IntConsumer action = word -> {};

    @Override
    public void accept(int cell) {
      action.accept(memory[cell]);
    }
  }
}
