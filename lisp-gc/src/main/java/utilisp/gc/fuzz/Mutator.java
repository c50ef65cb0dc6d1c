package utilisp.gc.fuzz;

import java.util.List;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The operations that read and change slots and bindings. */
final class Mutator {
  private static final int MAX_BINDINGS = 200;

  private final Mirror mirror;
  private final Heap heap;
  private final Model model;

  Mutator(Mirror mirror) {
    this.mirror = mirror;
    this.heap = mirror.heap;
    this.model = mirror.model;
  }

  void load(Operation op) {
    int from = mirror.find(op.first(), node -> !node.slots.isEmpty() && !node.managed);
    if (from < 0) {
      return;
    }
    Node node = mirror.node(from);
    int index = op.number() % node.slots.size();
    if (node.kind == Kind.REFERENCE && op.number() % 2 == 0) {
      Node element = node.slots.get(0).slots.get(node.bits[0]);
      mirror.set(op.target(), heap.deref(mirror.word(from)), element);
    } else if (!node.slots.get(index).isMarker()) {
      int word = SlotNumbering.load(heap, node, mirror.word(from), index);
      mirror.set(op.target(), word, node.slots.get(index));
    }
  }

  void store(Operation op) {
    store(changeable(op.target()), op.number(), mirror.word(op.first()), mirror.node(op.first()));
  }

  void storeSelf(Operation op) {
    int into = changeable(op.target());
    if (into >= 0) {
      store(into, op.number(), mirror.word(into), mirror.node(into));
    }
  }

  void storeFresh(Operation op) {
    int cons = heap.cons(mirror.word(op.first()), mirror.word(op.second()));
    Node node = Node.cons(mirror.node(op.first()), mirror.node(op.second()));
    store(changeable(op.target()), op.number(), cons, node);
  }

  /** Empties a symbol's value or definition, or gives it an evaluator's marker. */
  void unsetSymbol(Operation op) {
    int symbol = variable(op.target());
    if (symbol >= 0) {
      int index = op.number() % 2 == 0 ? Format.SYMBOL_VALUE : Format.SYMBOL_DEFINITION;
      int marker = op.number() % 4 == 3 ? Word.marker(Word.FIRST_CLIENT_MARKER) : Word.UNBOUND;
      store(symbol, index, marker, Node.immediate(marker));
    }
  }

  void bind(Operation op) {
    int symbol = variable(op.target());
    if (symbol >= 0 && model.bindings.size() < 2 * MAX_BINDINGS) {
      heap.bind(mirror.word(symbol), mirror.word(op.first()));
      Node node = mirror.node(symbol);
      model.bindings.add(node.slots.set(Format.SYMBOL_VALUE, mirror.node(op.first())));
      model.bindings.add(node);
    }
  }

  void unbind() {
    List<Node> bindings = model.bindings;
    if (!bindings.isEmpty()) {
      Node symbol = bindings.remove(bindings.size() - 1);
      symbol.slots.set(Format.SYMBOL_VALUE, bindings.remove(bindings.size() - 1));
      heap.unwindTo(mirror.bindingBase + bindings.size());
    }
  }

  private void store(int register, int number, int word, Node value) {
    if (register < 0) {
      return;
    }
    Node node = mirror.node(register);
    if (node.kind == Kind.REFERENCE) {
      heap.setReferent(mirror.word(register), word);
      node.slots.get(0).slots.set(node.bits[0], value);
    } else {
      int any = node.fixedSlots + number % (node.slots.size() - node.fixedSlots);
      int index = model.isConstant(node) ? Format.SYMBOL_PLIST : any;
      SlotNumbering.store(heap, node, mirror.word(register), index, word);
      node.slots.set(index, value);
    }
  }

  private int changeable(int register) {
    return mirror.find(register, node -> node.slots.size() > node.fixedSlots);
  }

  private int variable(int register) {
    return mirror.find(register, node -> node.kind == Kind.SYMBOL && !model.isConstant(node));
  }
}
