package utilisp.gc.fuzz;

import java.util.function.Predicate;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.table.Tables;

/** A heap beside its model, and the registers through which operations reach both. */
final class MirroredHeap {
  final Heap heap;
  final Model model = new Model();
  final RootBlock weakRoots;
  final RootBlock keys;
  final Tables tables;
  final ObjectStore objects;

  /** Where the bindings begin on the stack. The even registers lie below. */
  final int bindingBase;

  private final RootBlock oddRegisters;
  private final LispTranscript transcript;

  MirroredHeap(Heap heap, LispTranscript transcript) {
    this.transcript = transcript;
    this.heap = heap;
    tables = new Tables(heap, new TableOperations.SameStrings(heap));
    objects = new ObjectStore(heap, tables);
    keys = heap.roots.newBlock("keys", Model.KEYS);
    weakRoots = heap.roots.newWeakBlock("weak", Model.WEAK_ROOTS);
    oddRegisters = heap.roots.newBlock("registers", Model.REGISTERS / 2);
    for (int i = 0; i < Model.REGISTERS / 2; i++) {
      heap.push(Word.NIL);
    }
    bindingBase = heap.roots.top;
  }

  /** Tells, as Lisp, what is about to be done. */
  void say(String format, Object... arguments) {
    transcript.add(format, arguments);
  }

  /** The same for a form whose value goes to the operation's target. */
  void saySet(Operation op, String format, Object... arguments) {
    say("(setq r" + op.target() + " " + format + ")", arguments);
  }

  int word(int register) {
    return cellsOf(register)[register / 2];
  }

  Node node(int register) {
    return model.registers[register];
  }

  /** Sets a register, once it is clear that the word could be the node's. */
  void set(int register, int word, Node node) {
    Comparison.requireSameKind(heap, node, word);
    for (int other = 0; other < Model.REGISTERS; other++) {
      if (!node.isImmediate() && (word(other) == word) != (node(other) == node)) {
        throw new Mismatch("eq is wrong for " + node + " and the value of r" + other);
      }
    }
    cellsOf(register)[register / 2] = word;
    model.registers[register] = node;
  }

  /** Stores a register's value into a slot of an object and of its node. */
  void store(int object, Node node, int index, int register) {
    SlotNumbering.store(heap, node, object, index, word(register));
    node.slots.set(index, node(register));
  }

  /** The first register from this one on whose node is of use, or -1. */
  int find(int register, Predicate<Node> wanted) {
    for (int i = 0; i < Model.REGISTERS; i++) {
      int candidate = (register + i) % Model.REGISTERS;
      if (wanted.test(node(candidate))) {
        return candidate;
      }
    }
    return -1;
  }

  private int[] cellsOf(int register) {
    return register % 2 == 0 ? heap.roots.stack : oddRegisters.words;
  }
}
