package utilisp.gc.object;

import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * A property map's table of children: a digital search tree on their fingerprints.
 *
 * <p>Every pointer down the tree is weak and every pointer up is strong. A child keeps alive just
 * the forks above it, so the collection that finds a child dead also takes back its key and its
 * room in the table, and nothing has to be swept afterwards.
 */
final class Transitions {
  private static final int DIGIT_BITS = 2;
  private static final int BRANCHES = 1 << DIGIT_BITS;

  // A fork is an array. Its child and each branch are nil or a weak cons.
  private static final int ABOVE = 0;
  private static final int FINGERPRINT = 1;
  private static final int CHILD = 2;
  private static final int FIRST_BRANCH = 3;

  private final Heap heap;

  Transitions(Heap heap) {
    this.heap = heap;
  }

  /** The child that adds this key, or {@code nil}. */
  int find(int map, int key, int fingerprint) {
    int digits = Word.fixnumValue(fingerprint);
    int fork = follow(map, ShapeFormat.MAP_TRANSITIONS);
    for (; fork != Word.NIL; digits = Integer.rotateRight(digits, DIGIT_BITS)) {
      if (heap.slot(fork, FINGERPRINT) == fingerprint) {
        int child = follow(fork, CHILD);
        if (child != Word.NIL && heap.slot(child, heap.payloadWords(child) - 1) == key) {
          return child;
        }
      }
      fork = follow(fork, branch(digits));
    }
    return Word.NIL;
  }

  /** Enters a new map among its parent's children. Allocates. */
  void add(Root child) {
    int fingerprint = heap.slot(child.get(), ShapeFormat.MAP_FINGERPRINT);
    int digits = Word.fixnumValue(fingerprint);
    int above = heap.slot(child.get(), ShapeFormat.MAP_PARENT);
    int link = ShapeFormat.MAP_TRANSITIONS;
    int fork = follow(above, link);
    while (fork != Word.NIL && !isVacantFor(fork, fingerprint)) {
      above = fork;
      link = branch(digits);
      digits = Integer.rotateRight(digits, DIGIT_BITS);
      fork = follow(above, link);
    }
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(fork);
      if (fork == Word.NIL) {
        Root heldAbove = scope.hold(above);
        held.set(heap.allocate(Kind.ARRAY, FIRST_BRANCH + BRANCHES));
        heap.setSlot(held.get(), ABOVE, heldAbove.get());
        heap.setSlot(held.get(), FINGERPRINT, fingerprint);
        pointWeakly(heldAbove, link, held);
      }
      heap.setSlot(child.get(), ShapeFormat.MAP_FORK, held.get());
      pointWeakly(held, CHILD, child);
    }
  }

  /** The fingerprint is compared first, since to read a weak pointer can prolong a life. */
  private boolean isVacantFor(int fork, int fingerprint) {
    return heap.slot(fork, FINGERPRINT) == fingerprint && follow(fork, CHILD) == Word.NIL;
  }

  private int follow(int holder, int offset) {
    int link = heap.slot(holder, offset);
    return link == Word.NIL ? Word.NIL : heap.weakness.weakCar(link);
  }

  private void pointWeakly(Root holder, int offset, Root target) {
    int link = heap.weakness.newWeakCons(target.get(), Word.NIL);
    heap.setSlot(holder.get(), offset, link);
  }

  private static int branch(int digits) {
    return FIRST_BRANCH + (digits & (BRANCHES - 1));
  }
}
