package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.List;

/**
 * The model of a key with the values that depend on it: an entry, an ephemeron or, without values,
 * a weak pointer. Only a full collection must break a weak link, but any pause may once its key is
 * unreachable, so the model learns from the heap which of the two has happened.
 */
final class Association {
  final Node key;

  /** The value, if there is one, and then the function, if there is one. */
  final List<Node> dependents;

  /** Whether a pause has seen the key unreachable. */
  boolean mayBreak;

  boolean broken;

  Association(Node key, Node... dependents) {
    this.key = key;
    this.dependents = new ArrayList<>(List.of(dependents));
  }

  Node value() {
    return dependents.get(0);
  }

  /** Takes note of what the heap says; returns whether the link is intact. */
  boolean observe(boolean brokenInHeap) {
    if (brokenInHeap && !mayBreak) {
      throw new Mismatch("a weak pointer or an entry lost " + key + " that was always reachable");
    }
    if (broken && !brokenInHeap) {
      throw new Mismatch("a weak pointer still leads to " + key + " that is dead");
    }
    broken = brokenInHeap;
    return !broken;
  }
}
