package utilisp.gc.fuzz;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** What a heap should hold, as plain Java objects, and which of them are reachable. */
final class Model {
  static final int REGISTERS = 16;
  static final int WEAK_ROOTS = 8;

  /** Enough for an object to outgrow its shared map. */
  static final int KEYS = 40;

  final Node unbound = Node.immediate(Word.UNBOUND);
  final Node nil = new Node(Kind.SYMBOL, List.of());
  final Node truth = new Node(Kind.SYMBOL, List.of());
  final Node[] registers = new Node[REGISTERS];
  final Association[] weakRoots = new Association[WEAK_ROOTS];

  /** The symbols that name properties; {@code nil} until first used. */
  final Node[] keys = new Node[KEYS];

  /** For each binding in force, the saved value and then the symbol. */
  final List<Node> bindings = new ArrayList<>();

  /** The links whose functions have not been called, by the fixnum in the function. */
  final Map<Integer, Association> calls = new HashMap<>();

  /** Holds the links of the finalizers. */
  private final Node finalizers = new Node(Kind.ARRAY, List.of());

  /** Reachable or not, since a finalizer may bring any of them back. */
  private final List<Association> weakLinks = new ArrayList<>();

  Model() {
    nil.slots.addAll(List.of(nil, unbound, nil, nil));
    truth.slots.addAll(List.of(truth, unbound, nil, nil));
    Arrays.fill(registers, nil);
    Arrays.fill(keys, nil);
    Arrays.setAll(weakRoots, i -> new Association(nil));
    finalizers.weak = true;
  }

  boolean isConstant(Node node) {
    return node == nil || node == truth;
  }

  Node newSymbol(Node name) {
    return new Node(Kind.SYMBOL, List.of(unbound, unbound, nil, name));
  }

  Association newWeakLink(Node key, Node... dependents) {
    Association link = new Association(key, dependents);
    weakLinks.add(link);
    return link;
  }

  boolean hasHadFinalizers() {
    return !finalizers.links.isEmpty();
  }

  void addFinalizer(Association link) {
    finalizers.links.put(link, link);
  }

  /** All that the heap may have reason to keep. */
  Set<Node> reachable() {
    return trace(link -> !link.broken);
  }

  /**
   * What it must keep. A link may have broken unseen, though a finalizer has since brought its key
   * back.
   */
  private Set<Node> surelyReachable() {
    return trace(link -> !link.broken && !link.mayBreak);
  }

  /** The definition of ephemerons, without cleverness: trace, and repeat while a key is new. */
  private Set<Node> trace(Predicate<Association> intact) {
    Set<Node> reached = new HashSet<>();
    List<Association> waiting = new ArrayList<>();
    Deque<Node> pending = new ArrayDeque<>(List.of(nil, truth, finalizers));
    pending.addAll(List.of(registers));
    pending.addAll(List.of(keys));
    pending.addAll(bindings);
    while (!pending.isEmpty()) {
      while (!pending.isEmpty()) {
        Node node = pending.pop();
        if (reached.add(node)) {
          pending.addAll(node.slots);
          for (Association link : node.links.values()) {
            waiting.add(link);
            pending.push(node.weak ? nil : link.key);
          }
        }
      }
      for (Iterator<Association> links = waiting.iterator(); links.hasNext(); ) {
        Association link = links.next();
        if (intact.test(link) && isAlive(link.key, reached)) {
          pending.addAll(link.dependents);
          links.remove();
        }
      }
    }
    return reached;
  }

  /** Any pause may break the weak links whose keys are unreachable. */
  void pause() {
    weakLinks.removeIf(link -> link.mayBreak);
    if (!weakLinks.isEmpty()) {
      Set<Node> reached = surelyReachable();
      weakLinks.forEach(link -> link.mayBreak = !isAlive(link.key, reached));
    }
  }

  /** A full collection that made no call due must have broken them all. */
  void settle() {
    Set<Node> reached = reachable();
    List<Association> held = new ArrayList<>(List.of(weakRoots));
    reached.forEach(node -> held.addAll(node.links.values()));
    for (Association link : held) {
      link.broken |= !isAlive(link.key, reached);
      if (link.broken && calls.containsValue(link)) {
        throw new Mismatch("the function that waits for " + link.key + " was never called");
      }
    }
  }

  /** A reference lives as long as its vector, which can always give it out again. */
  private static boolean isAlive(Node node, Set<Node> reached) {
    return node.isImmediate()
        || reached.contains(node.kind == Kind.REFERENCE ? node.slots.get(0) : node);
  }
}
