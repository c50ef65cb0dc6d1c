package utilisp.gc.fuzz;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.table.EntryAction;

/**
 * Walks a heap and its model side by side, through the accessors that a program uses, and requires
 * the same shape with the same atoms: one word for each node, and one node for each word.
 */
final class Comparison {
  private final MirroredHeap mirror;
  private final Heap heap;
  private final Map<Node, Integer> words = new HashMap<>();
  private final Map<Integer, Node> nodes = new HashMap<>();
  private final Deque<Node> pending = new ArrayDeque<>();

  /** The entries of weak tables, which can be looked up only once their keys have been met. */
  private final List<Entry> deferred = new ArrayList<>();

  /** How many entries each weak table has in the heap. */
  private final Map<Node, Integer> weakTables = new HashMap<>();

  private record Entry(int table, Association link) {}

  private Comparison(MirroredHeap mirror) {
    this.mirror = mirror;
    this.heap = mirror.heap;
  }

  static void requireSameGraph(MirroredHeap mirror) {
    new Comparison(mirror).run();
  }

  static void requireSameKind(Heap heap, Node node, int word) {
    boolean same =
        node.isImmediate()
            ? word == node.bits[0]
            : Word.isPointer(word)
                && heap.kindOf(word) == node.kind
                && passesTest(heap, node, word);
    if (!same) {
      String found = Word.isPointer(word) ? ", a " + heap.kindOf(word).label() : "";
      throw new Mismatch(String.format("expected %s, found the word %08x%s", node, word, found));
    }
  }

  private static boolean passesTest(Heap heap, Node node, int word) {
    return heap.isCons(word) == (node.kind == Kind.CONS)
        && heap.isSymbol(word) == (node.kind == Kind.SYMBOL)
        && heap.isVector(word) == (node.kind == Kind.VECTOR)
        && heap.isString(word) == (node.kind == Kind.STRING);
  }

  private void run() {
    Model model = mirror.model;
    match(model.nil, Word.NIL);
    match(model.truth, Word.T);
    for (int register = 0; register < Model.REGISTERS; register++) {
      match(mirror.node(register), mirror.word(register));
    }
    for (int i = 0; i < model.bindings.size(); i++) {
      int word = heap.roots.stack[mirror.bindingBase + i];
      if (Word.isBoundSymbol(word) != (i % 2 == 1)) {
        throw new Mismatch("the binding stack lost or gained a bound symbol's tag");
      }
      match(model.bindings.get(i), i % 2 == 1 ? Word.symbolOf(word) : word);
    }
    for (int cell = 0; cell < Model.WEAK_ROOTS; cell++) {
      int word = heap.readWeak(mirror.weakRoots.words, cell);
      if (model.weakRoots[cell].observe(word == Word.CLEARED)) {
        match(model.weakRoots[cell].key, word);
      }
    }
    for (int key = 0; key < Model.KEYS; key++) {
      match(model.keys[key], mirror.keys.words[key]);
    }
    while (!pending.isEmpty()) {
      drain();
      deferred.removeIf(this::compareIfKeyIsKnown);
    }
    weakTables.forEach((table, count) -> {
      if (count > table.links.values().stream().filter(link -> !link.broken).count()) {
        throw new Mismatch("a weak table keeps an entry whose key is dead");
      }
    });
  }

  private boolean compareIfKeyIsKnown(Entry entry) {
    Association link = entry.link();
    Integer key = link.key.isImmediate() ? Integer.valueOf(link.key.bits[0]) : words.get(link.key);
    if (key != null) {
      int value = mirror.tables.get(entry.table(), key, Word.ABSENT);
      if (link.observe(value == Word.ABSENT)) {
        match(link.value(), value);
      }
    }
    return key != null;
  }

  private void drain() {
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      int word = words.getOrDefault(node, Word.NIL);
      if (node.managed) {
        compareEntries(node, word);
      } else if (node.weak) {
        compareWeak(node, word);
      } else {
        compareContents(node, word);
      }
    }
  }

  private void match(Node node, int word) {
    requireSameKind(heap, node, word);
    if (node.isImmediate()) {
      return;
    }
    Integer known = words.putIfAbsent(node, word);
    if (known == null && nodes.put(word, node) == null) {
      pending.push(node);
    } else if (known == null || known != word) {
      String change = known == null ? "has merged with another" : "has split in two";
      throw new Mismatch(node + " at " + Word.address(word) + " " + change);
    }
  }

  private void compareWeak(Node node, int word) {
    Association link = node.link();
    if (node.kind == Kind.WEAK_CONS) {
      int car = heap.weakness.weakCar(word);
      if (link.observe(car == Word.NIL && link.key != mirror.model.nil)) {
        match(link.key, car);
      }
      match(node.slots.get(0), heap.weakness.weakCdr(word));
    } else if (link.observe(heap.weakness.isBroken(word))) {
      match(link.key, heap.weakness.key(word));
      match(link.value(), heap.weakness.value(word));
      Node function = link.dependents.size() > 1 ? link.dependents.get(1) : mirror.model.nil;
      match(function, heap.weakness.function(word));
    }
  }

  private void compareEntries(Node node, int word) {
    List<Map.Entry<Integer, Integer>> found = new ArrayList<>();
    EntryAction collect = (key, value) -> found.add(Map.entry(key, value));
    if (node.kind == Kind.OBJECT) {
      match(node.slots.get(0), mirror.objects.prototype(word));
      mirror.objects.forEachProperty(word, collect);
    } else {
      int count = mirror.tables.count(word);
      mirror.tables.forEachEntry(word, collect);
      if (node.weak ? count < found.size() : count != found.size()) {
        throw new Mismatch("a table of " + found.size() + " entries counts " + count);
      }
      for (Map.Entry<Integer, Integer> entry : found) {
        if (mirror.tables.get(word, entry.getKey(), Word.ABSENT) != entry.getValue()) {
          throw new Mismatch("a table cannot find one of its keys");
        }
      }
    }
    if (node.weak) {
      weakTables.put(node, found.size());
      node.links.values().forEach(link -> deferred.add(new Entry(word, link)));
      return;
    }
    if (found.size() != node.links.size()) {
      throw new Mismatch(node + " has " + found.size() + " entries, not " + node.links.size());
    }
    int index = 0;
    for (Association link : node.links.values()) {
      match(link.key, found.get(index).getKey());
      match(link.value(), found.get(index++).getValue());
    }
  }

  private void compareContents(Node node, int word) {
    int size = node.slots.size() + node.bits.length;
    int found =
        switch (node.kind) {
          case CONS, SYMBOL, REFERENCE -> size;
          case VECTOR -> heap.vectorLength(word);
          default -> heap.payloadWords(word);
        };
    if (found != size) {
      throw new Mismatch(node + " of " + size + " words now has " + found);
    }
    for (int i = 0; i < node.bits.length; i++) {
      if (SlotNumbering.bits(heap, node, word, i) != node.bits[i]) {
        throw new Mismatch("raw word " + i + " changed in " + node + " at " + Word.address(word));
      }
    }
    for (int i = 0; i < node.slots.size(); i++) {
      match(node.slots.get(i), SlotNumbering.load(heap, node, word, i));
    }
  }
}
