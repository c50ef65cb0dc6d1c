package utilisp.gc.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** What a heap should hold, as plain Java objects, and which of them are reachable. */
final class Model {
  static final int REGISTERS = 16;
  static final int WEAK_ROOTS = 8;

  final Node unbound = Node.immediate(Word.UNBOUND);
  final Node nil = new Node(Kind.SYMBOL, List.of());
  final Node truth = new Node(Kind.SYMBOL, List.of());
  final Node[] registers = new Node[REGISTERS];
  final WeakLink[] weakRoots = new WeakLink[WEAK_ROOTS];

  /** For each binding in force, the saved value and then the symbol. */
  final List<Node> bindings = new ArrayList<>();

  Model() {
    nil.slots.addAll(List.of(nil, unbound, nil, nil));
    truth.slots.addAll(List.of(truth, unbound, nil, nil));
    Arrays.fill(registers, nil);
    Arrays.setAll(weakRoots, i -> new WeakLink(nil));
  }

  boolean isConstant(Node node) {
    return node == nil || node == truth;
  }

  Set<Node> reachable() {
    Set<Node> reached = new HashSet<>();
    Deque<Node> pending = new ArrayDeque<>(List.of(nil, truth));
    pending.addAll(List.of(registers));
    pending.addAll(bindings);
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (reached.add(node)) {
        pending.addAll(node.slots);
      }
    }
    return reached;
  }

  /** A pause may clear the weak pointers to what is unreachable; a full collection must. */
  void pause(boolean full) {
    Set<Node> reached = reachable();
    for (WeakLink link : weakRoots) {
      Node target = link.target;
      if (target != null && !target.isImmediate() && !reached.contains(owner(target))) {
        link.mayClear = true;
        if (full) {
          link.target = null;
        }
      }
    }
  }

  /** A reference lives as long as its vector, which can always give it out again. */
  private static Node owner(Node node) {
    return node.kind == Kind.REFERENCE ? node.slots.get(0) : node;
  }
}
