package utilisp.gc.model;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;

/** Numbers the slots and the raw words of each kind of object as {@link Node} does. */
final class Cells {
  private Cells() {}

  static int load(Heap heap, Kind kind, int object, int index) {
    return switch (kind) {
      case CONS -> index == Format.CAR ? heap.car(object) : heap.cdr(object);
      case SYMBOL -> loadSymbol(heap, object, index);
      case VECTOR -> heap.element(object, index);
      case REFERENCE -> heap.referredVector(object);
      default -> heap.slot(object, offset(kind, index));
    };
  }

  static void store(Heap heap, Kind kind, int object, int index, int value) {
    if (kind == Kind.CONS && index == Format.CAR) {
      heap.setCar(object, value);
    } else if (kind == Kind.CONS) {
      heap.setCdr(object, value);
    } else if (kind == Kind.SYMBOL) {
      storeSymbol(heap, object, index, value);
    } else if (kind == Kind.VECTOR) {
      heap.setElement(object, index, value);
    } else {
      heap.setSlot(object, offset(kind, index), value);
    }
  }

  static int bits(Heap heap, Kind kind, int object, int index) {
    return kind == Kind.REFERENCE
        ? heap.referredIndex(object)
        : heap.raw(object, rawOffset(kind, index));
  }

  static int rawOffset(Kind kind, int index) {
    return switch (kind) {
      case STREAM -> Format.STREAM_HANDLE;
      case CODE -> Format.CODE_ENTRY;
      default -> index;
    };
  }

  private static int offset(Kind kind, int index) {
    return kind == Kind.CODE && index > 0 ? Format.CODE_FIRST_QUOTE + index - 1 : index;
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
}
