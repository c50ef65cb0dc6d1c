package utilisp.gc.fuzz;

import java.util.List;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.WeakFormat;

/** Numbers the slots and the raw words of each kind of object as {@link Node} does. */
final class SlotNumbering {
  private static final List<String> SYMBOL_READERS = List.of("eval", "getd", "plist", "pname");
  private static final List<String> SYMBOL_WRITERS = List.of("set", "putd", "setplist", "setpname");

  private SlotNumbering() {}

  static int load(Heap heap, Node node, int object, int index) {
    return switch (node.kind) {
      case CONS -> index == Format.CAR ? heap.car(object) : heap.cdr(object);
      case SYMBOL -> loadSymbol(heap, object, index);
      case VECTOR -> heap.element(object, index);
      case REFERENCE -> heap.referredVector(object);
      default -> heap.slot(object, offset(node, index));
    };
  }

  static void store(Heap heap, Node node, int object, int index, int value) {
    if (node.kind == Kind.CONS && index == Format.CAR) {
      heap.setCar(object, value);
    } else if (node.kind == Kind.CONS) {
      heap.setCdr(object, value);
    } else if (node.kind == Kind.SYMBOL) {
      storeSymbol(heap, object, index, value);
    } else if (node.kind == Kind.VECTOR) {
      heap.setElement(object, index, value);
    } else {
      heap.setSlot(object, offset(node, index), value);
    }
  }

  static int bits(Heap heap, Node node, int object, int index) {
    return node.kind == Kind.REFERENCE
        ? heap.referredIndex(object)
        : heap.raw(object, rawOffset(node, index));
  }

  static int rawOffset(Node node, int index) {
    return switch (node.kind) {
      case STREAM -> Format.STREAM_HANDLE;
      case CODE -> Format.CODE_ENTRY;
      case OBJECT -> Format.OBJECT_FIRST_CELL + index;
      default -> index;
    };
  }

  private static int offset(Node node, int index) {
    if (node.kind == Kind.WEAK_CONS) {
      return WeakFormat.CDR;
    }
    // Code and objects have their raw words between the first slot and the others.
    return index == 0 ? 0 : node.bits.length + index;
  }

  private static int loadSymbol(Heap heap, int symbol, int index) {
    return switch (index) {
      case Format.SYMBOL_VALUE -> heap.value(symbol);
      case Format.SYMBOL_DEFINITION -> heap.definition(symbol);
      case Format.SYMBOL_PLIST -> heap.plist(symbol);
      default -> heap.name(symbol);
    };
  }

  private static void storeSymbol(Heap heap, int symbol, int index, int value) {
    switch (index) {
      case Format.SYMBOL_VALUE -> heap.setValue(symbol, value);
      case Format.SYMBOL_DEFINITION -> heap.setDefinition(symbol, value);
      case Format.SYMBOL_PLIST -> heap.setPlist(symbol, value);
      default -> heap.setName(symbol, value);
    }
  }

  /** A format for {@link #load} as Lisp, of the object's register and the index. */
  static String loadForm(Node node, int index) {
    return switch (node.kind) {
      case CONS -> index == Format.CAR ? "(car r%d)" : "(cdr r%d)";
      case SYMBOL -> "(" + SYMBOL_READERS.get(index) + " r%d)";
      case VECTOR -> "(vref r%d %d)";
      case REFERENCE -> "(referred-vector r%d)";
      case WEAK_CONS -> "(weak-cdr r%d)";
      default -> "(%%slot r%d %d)";
    };
  }

  /** The same for {@link #store}, of the object's register, the value and the index. */
  static String storeForm(Node node, int index) {
    return switch (node.kind) {
      case CONS -> index == Format.CAR ? "(rplaca r%d %s)" : "(rplacd r%d %s)";
      case SYMBOL -> "(" + SYMBOL_WRITERS.get(index) + " r%d %s)";
      case VECTOR -> "(vset r%d %3$d %2$s)";
      default -> "(%%set-slot r%d %3$d %2$s)";
    };
  }
}
