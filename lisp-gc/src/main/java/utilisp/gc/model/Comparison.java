package utilisp.gc.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Walks a heap and its model side by side, through the accessors that a program uses, and requires
 * the same shape with the same atoms: one word for each node, and one node for each word.
 */
final class Comparison {
  private final Mirror mirror;
  private final Heap heap;
  private final Map<Node, Integer> words = new HashMap<>();
  private final Map<Integer, Node> nodes = new HashMap<>();
  private final Deque<Node> pending = new ArrayDeque<>();

  private Comparison(Mirror mirror) {
    this.mirror = mirror;
    this.heap = mirror.heap;
  }

  static void requireSameGraph(Mirror mirror) {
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
      Node target = model.weakRoots[cell].observe(word == Word.CLEARED);
      if (target != null) {
        match(target, word);
      }
    }
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      compareContents(node, words.getOrDefault(node, Word.NIL));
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
      if (Cells.bits(heap, node.kind, word, i) != node.bits[i]) {
        throw new Mismatch("raw word " + i + " changed in " + node + " at " + Word.address(word));
      }
    }
    for (int i = 0; i < node.slots.size(); i++) {
      match(node.slots.get(i), Cells.load(heap, node.kind, word, i));
    }
  }
}
