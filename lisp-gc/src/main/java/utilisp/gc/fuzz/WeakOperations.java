package utilisp.gc.fuzz;

import java.util.List;
import utilisp.gc.DueCall;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Weakness;
import utilisp.gc.Word;

/**
 * The operations on weak roots, weak conses, ephemerons and finalizers. A "function" is here a cons
 * of a serial number, and calling it brings the key and the value back into registers.
 */
final class WeakOperations {
  private final MirroredHeap mirror;
  private final Heap heap;
  private final Weakness weakness;
  private final Model model;
  private int functions;

  WeakOperations(MirroredHeap mirror) {
    this.mirror = mirror;
    this.heap = mirror.heap;
    this.weakness = heap.weakness;
    this.model = mirror.model;
  }

  void setWeakRoot(Operation op) {
    int cell = op.number() % Model.WEAK_ROOTS;
    mirror.say("(%%set-weak-root %d r%d)", cell, op.first());
    mirror.weakRoots.words[cell] = mirror.word(op.first());
    model.weakRoots[cell] = model.newWeakLink(mirror.node(op.first()));
  }

  void loadWeakRoot(Operation op) {
    int cell = op.number() % Model.WEAK_ROOTS;
    mirror.saySet(op, "(%%weak-root %d)", cell);
    int word = heap.readWeak(mirror.weakRoots.words, cell);
    if (model.weakRoots[cell].observe(word == Word.CLEARED)) {
      mirror.set(op.target(), word, model.weakRoots[cell].key);
    }
  }

  void weakCons(Operation op) {
    mirror.saySet(op, "(weak-cons r%d r%d)", op.first(), op.second());
    int cons = weakness.newWeakCons(mirror.word(op.first()), mirror.word(op.second()));
    Node node = new Node(Kind.WEAK_CONS, List.of(mirror.node(op.second())));
    mirror.set(op.target(), cons, node.holding(model.newWeakLink(mirror.node(op.first()))));
  }

  void ephemeron(Operation op) {
    boolean calls = op.number() % 3 == 0;
    mirror.saySet(
        op, "(make-ephemeron r%d r%d%s)", op.first(), op.second(), calls ? " '%keep" : "");
    int function = calls ? newFunction() : Word.NIL;
    int word = weakness.newEphemeron(mirror.word(op.first()), mirror.word(op.second()), function);
    Association link = model.newWeakLink(mirror.node(op.first()), mirror.node(op.second()));
    if (calls) {
      awaitCall(link);
    }
    mirror.set(op.target(), word, new Node(Kind.EPHEMERON, List.of()).holding(link));
  }

  void finalizer(Operation op) {
    mirror.say("(finalize r%d '%%keep)", op.first());
    int function = newFunction();
    weakness.addFinalizer(mirror.word(op.first()), function);
    Association link = model.newWeakLink(mirror.node(op.first()), model.unbound);
    awaitCall(link);
    model.addFinalizer(link);
  }

  void setWeakCar(Operation op) {
    int into = mirror.find(op.target(), node -> node.kind == Kind.WEAK_CONS);
    if (into >= 0) {
      mirror.say("(%%set-weak-car r%d r%d)", into, op.first());
      weakness.setWeakCar(mirror.word(into), mirror.word(op.first()));
      mirror.node(into).links.clear();
      mirror.node(into).holding(model.newWeakLink(mirror.node(op.first())));
    }
  }

  /** Reads a weak car, or an ephemeron's key or value. */
  void loadWeak(Operation op) {
    int from = mirror.find(op.first(), n -> n.kind == Kind.WEAK_CONS || n.kind == Kind.EPHEMERON);
    if (from < 0) {
      return;
    }
    int word = mirror.word(from);
    Association link = mirror.node(from).link();
    if (mirror.node(from).kind == Kind.WEAK_CONS) {
      mirror.saySet(op, "(weak-car r%d)", from);
      int car = weakness.weakCar(word);
      if (link.observe(car == Word.NIL && link.key != model.nil)) {
        mirror.set(op.target(), car, link.key);
      }
    } else if (link.observe(weakness.isBroken(word))) {
      boolean key = op.number() % 2 == 0;
      mirror.saySet(op, key ? "(ephemeron-key r%d)" : "(ephemeron-value r%d)", from);
      int part = key ? weakness.key(word) : weakness.value(word);
      mirror.set(op.target(), part, key ? link.key : link.value());
    }
  }

  /** Makes the calls that are due; returns whether there were any. */
  boolean makeDueCalls() {
    boolean any = weakness.hasDueCalls();
    while (weakness.hasDueCalls()) {
      DueCall call = weakness.takeDueCall();
      int serial = heap.isCons(call.function()) ? Word.fixnumValue(heap.car(call.function())) : 0;
      Association link = model.calls.remove(serial);
      if (link == null) {
        throw new Mismatch("a function was called twice, or is damaged");
      }
      mirror.say("; a call of %%keep puts its key in r%d", serial % Model.REGISTERS);
      link.observe(true);
      Comparison.requireSameKind(heap, link.value(), call.value());
      mirror.set(serial % Model.REGISTERS, call.key(), link.key);
      if (call.takesValue()) {
        mirror.set((serial + 1) % Model.REGISTERS, call.value(), link.value());
      }
    }
    return any;
  }

  private int newFunction() {
    return heap.cons(Word.fixnum(++functions), Word.NIL);
  }

  private void awaitCall(Association link) {
    link.dependents.add(Node.cons(Node.immediate(Word.fixnum(functions)), model.nil));
    model.calls.put(functions, link);
  }
}
