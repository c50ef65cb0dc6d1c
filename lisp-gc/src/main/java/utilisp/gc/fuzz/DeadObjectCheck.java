package utilisp.gc.fuzz;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Requires that a full collection has left nothing dead behind. */
final class DeadObjectCheck {
  /** Kinds that only a program makes, so that the model knows their number. */
  private static final Set<Kind> COUNTED =
      Collections.unmodifiableSet(
          EnumSet.of(
              Kind.CONS,
              Kind.SYMBOL,
              Kind.FLONUM,
              Kind.STRING,
              Kind.STREAM,
              Kind.CODE,
              Kind.OBJECT));

  private DeadObjectCheck() {}

  static void requireNothingDead(Heap heap) {
    Set<Integer> connected = connected(heap);
    heap.forEachObject(object -> {
      Kind kind = heap.kindOf(object);
      if (!connected.contains(object)) {
        throw new Mismatch("a dead " + kind.label() + " remains at " + Word.address(object));
      }
    });
  }

  /** Requires as many objects of each kind as the model has reachable. */
  static void requireSameCounts(MirroredHeap mirror) {
    Heap heap = mirror.heap;
    int[] surplus = new int[Kind.values().length];
    heap.forEachObject(object -> surplus[heap.kindOf(object).ordinal()]++);
    mirror.model.reachable().forEach(node -> surplus[node.kind.ordinal()]--);
    // The heap lists its finalizers in conses, which the model does not count.
    boolean consesKnown = !mirror.model.hasHadFinalizers();
    for (Kind kind : COUNTED) {
      if (surplus[kind.ordinal()] != 0 && (kind != Kind.CONS || consesKnown)) {
        throw new Mismatch(
            "the heap has " + surplus[kind.ordinal()] + " more of kind " + kind.label());
      }
    }
  }

  /** The objects that any path of slots leads to from a strong root. */
  private static Set<Integer> connected(Heap heap) {
    Set<Integer> reached = new HashSet<>();
    Deque<Integer> pending = new ArrayDeque<>();
    pending.push(Word.NIL);
    pending.push(Word.T);
    heap.roots.forEachStrong(cell -> pending.push(heap.roots.get(cell)));
    while (!pending.isEmpty()) {
      int word = pending.pop();
      if (Word.isTraced(word)) {
        int object = heap.objectOf(Word.symbolOf(word));
        if (reached.add(object)) {
          heap.forEachSlot(object, cell -> pending.push(heap.memory()[cell]));
        }
      }
    }
    return reached;
  }
}
