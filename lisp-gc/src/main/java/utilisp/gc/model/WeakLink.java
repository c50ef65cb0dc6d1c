package utilisp.gc.model;

import org.jspecify.annotations.Nullable;

/**
 * The model of a weak pointer. Only a full collection must clear it, but any pause may once its
 * target is unreachable, so the model learns from the heap which of the two has happened.
 */
final class WeakLink {
  /** Null once cleared. */
  @Nullable Node target;

  /** Whether a pause has seen the target unreachable. */
  boolean mayClear;

  WeakLink(Node target) {
    this.target = target;
  }

  /** Takes note of what the heap holds, and returns the target if there still is one. */
  @Nullable Node observe(boolean cleared) {
    if (cleared && target != null && !mayClear) {
      throw new Mismatch("a weak pointer lost " + target + " that was reachable all along");
    }
    if (!cleared && target == null) {
      throw new Mismatch("a weak pointer still leads to an object that is dead");
    }
    if (cleared) {
      target = null;
    }
    return target;
  }
}
