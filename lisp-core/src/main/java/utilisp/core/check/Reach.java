package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Knows which effects a name may have, through the names that its definition mentions. */
final class Reach {
  private static final class Node {
    /** Bits, whose meaning is the client's. */
    int effects;

    final List<Node> mentioners = new ArrayList<>();
  }

  private final Map<String, Node> nodes = new HashMap<>();

  /** Gives a name effects of its own, and those of the names that it mentions, now or later. */
  void define(String name, int effects, Set<String> mentions) {
    Node node = node(name);
    for (String mention : mentions) {
      Node other = node(mention);
      other.mentioners.add(node);
      effects |= other.effects;
    }
    Deque<Node> waiting = new ArrayDeque<>(List.of(node));
    while (!waiting.isEmpty()) {
      Node next = waiting.pop();
      if ((effects & ~next.effects) != 0) {
        next.effects |= effects;
        waiting.addAll(next.mentioners);
      }
    }
  }

  int effects(Set<String> mentions) {
    int effects = 0;
    for (String mention : mentions) {
      Node node = nodes.get(mention);
      effects |= node == null ? 0 : node.effects;
    }
    return effects;
  }

  private Node node(String name) {
    return nodes.computeIfAbsent(name, key -> new Node());
  }
}
