package utilisp.gc.fuzz;

import java.util.List;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The operations that read and change slots and bindings. */
final class Mutator {
  private static final int MAX_BINDINGS = 200;
  private static final int MOST_APPENDED = 3;

  private final MirroredHeap mirror;
  private final Heap heap;
  private final Model model;

  Mutator(MirroredHeap mirror) {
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
      mirror.saySet(op, "(deref r%d)", from);
      mirror.set(op.target(), heap.deref(mirror.word(from)), element);
    } else if (!node.slots.get(index).isMarker()) {
      mirror.saySet(op, SlotNumbering.loadForm(node, index), from, index);
      int word = SlotNumbering.load(heap, node, mirror.word(from), index);
      mirror.set(op.target(), word, node.slots.get(index));
    }
  }

  void store(Operation op) {
    store(
        changeable(op.target()),
        op.number(),
        mirror.word(op.first()),
        mirror.node(op.first()),
        "r" + op.first());
  }

  void storeSelf(Operation op) {
    int into = changeable(op.target());
    if (into >= 0) {
      store(into, op.number(), mirror.word(into), mirror.node(into), "r" + into);
    }
  }

  void storeFresh(Operation op) {
    mirror.say("(setq new (cons r%d r%d))", op.first(), op.second());
    int cons = heap.cons(mirror.word(op.first()), mirror.word(op.second()));
    Node node = Node.cons(mirror.node(op.first()), mirror.node(op.second()));
    store(changeable(op.target()), op.number(), cons, node, "new");
    mirror.say("(setq new nil)");
  }

  /** Lengthens a cons by a few, with the store that skips the watcher but no barrier. */
  void append(Operation op) {
    int into = mirror.find(op.target(), node -> node.kind == Kind.CONS);
    for (int left = op.number() % MOST_APPENDED; into >= 0 && left >= 0; left--) {
      mirror.say("(rplacd r%d (cons r%d (cdr r%1$d)))", into, op.first());
      int cons = heap.cons(mirror.word(op.first()), heap.cdr(mirror.word(into)));
      heap.setFreshCdr(mirror.word(into), cons);
      List<Node> slots = mirror.node(into).slots;
      slots.set(Format.CDR, Node.cons(mirror.node(op.first()), slots.get(Format.CDR)));
    }
  }

  /** Empties a symbol's value or definition, or gives it an evaluator's marker. */
  void unsetSymbol(Operation op) {
    int symbol = variable(op.target());
    if (symbol >= 0) {
      int index = op.number() % 2 == 0 ? Format.SYMBOL_VALUE : Format.SYMBOL_DEFINITION;
      int marker = op.number() % 4 == 3 ? Word.marker(Word.FIRST_CLIENT_MARKER) : Word.UNBOUND;
      store(symbol, index, marker, Node.immediate(marker), "%unbound");
    }
  }

  void bind(Operation op) {
    int symbol = variable(op.target());
    if (symbol >= 0 && model.bindings.size() < 2 * MAX_BINDINGS) {
      mirror.say("(%%bind r%d r%d)", symbol, op.first());
      heap.bind(mirror.word(symbol), mirror.word(op.first()));
      Node node = mirror.node(symbol);
      model.bindings.add(node.slots.set(Format.SYMBOL_VALUE, mirror.node(op.first())));
      model.bindings.add(node);
    }
  }

  void unbind() {
    List<Node> bindings = model.bindings;
    if (!bindings.isEmpty()) {
      mirror.say("(%%unbind)");
      Node symbol = bindings.removeLast();
      symbol.slots.set(Format.SYMBOL_VALUE, bindings.removeLast());
      heap.unwindTo(mirror.bindingBase + bindings.size());
    }
  }

  private void store(int register, int number, int word, Node value, String lisp) {
    if (register < 0) {
      return;
    }
    Node node = mirror.node(register);
    if (node.kind == Kind.REFERENCE) {
      mirror.say("(setref r%d %s)", register, lisp);
      heap.setReferent(mirror.word(register), word);
      node.slots.get(0).slots.set(node.bits[0], value);
    } else {
      int any = node.fixedSlots + number % (node.slots.size() - node.fixedSlots);
      int index = model.isConstant(node) ? Format.SYMBOL_PLIST : any;
      mirror.say(SlotNumbering.storeForm(node, index), register, lisp, index);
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
