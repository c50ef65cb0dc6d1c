package utilisp.repl.replay.stage;

import java.util.ArrayList;
import java.util.List;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Labels each word of an object, briefly enough to stand over it in a picture. The names that
 * {@code inspect} gives will not do: they need a Lisp, and read layouts, which a dead object may
 * have lost.
 */
final class FieldLabels {
  /** In the order of {@code TableFields}; each epoch takes two words. */
  private static final List<String> TABLE_LABELS =
      List.of(
          "entries",
          "kind",
          "count",
          "last",
          "young",
          "reach",
          "epoch",
          "epoch",
          "old epoch",
          "old epoch",
          "count epoch",
          "count epoch",
          "pruned at",
          "pruned",
          "addresses");

  private FieldLabels() {}

  static List<String> of(Heap heap, int object, boolean[] isSlot) {
    Kind kind = heap.kindOf(object);
    int count = fieldCount(heap, object);
    int first = firstField(heap, object, isSlot, count);
    List<String> known = named(kind);
    List<String> names = new ArrayList<>();
    for (int offset = 0; offset < isSlot.length; offset++) {
      int index = offset - first;
      if (index < 0) {
        names.add(offset == 0 ? "header" : isSlot[offset] ? "refs" : "size");
      } else if (index >= count) {
        names.add("spare");
      } else if (index < known.size()) {
        names.add(known.get(index));
      } else if (kind == Kind.OBJECT && index == count - 1) {
        names.add("overflow");
      } else {
        names.add(isSlot[offset] ? "[" + (index - known.size()) + "]" : "bytes");
      }
    }
    return names;
  }

  private static int fieldCount(Heap heap, int object) {
    Kind kind = heap.kindOf(object);
    return switch (kind) {
      case CONS, SYMBOL -> named(kind).size();
      case VECTOR -> heap.vectorLength(object);
      default -> heap.payloadWords(object);
    };
  }

  /**
   * A cons, a symbol and a vector have no payload to ask for; their fields are their last slots.
   */
  private static int firstField(Heap heap, int object, boolean[] isSlot, int count) {
    if (!heap.isCons(object) && !heap.isSymbol(object) && !heap.isVector(object)) {
      return heap.payload(object) - Word.address(object);
    }
    int end = isSlot.length;
    while (end > 0 && !isSlot[end - 1]) {
      end--;
    }
    return end < count || end == 0 ? isSlot.length - count : end - count;
  }

  private static List<String> named(Kind kind) {
    return switch (kind) {
      case CONS -> List.of("car", "cdr");
      case SYMBOL -> List.of("value", "definition", "plist", "name");
      case FLONUM -> List.of("high", "low");
      case STRING, BIGNUM -> List.of("length");
      case REFERENCE -> List.of("vector", "index");
      case STREAM -> List.of("name", "handle");
      case CODE -> List.of("name", "entry");
      case OBJECT -> List.of("layout", "identity", "prototype");
      case LAYOUT -> List.of("map", "cells", "overflow", "next");
      case PROPERTY_MAP -> List.of("raw cells", "parent", "layouts", "children", "fork", "hash");
      case WEAK_CONS -> List.of("car", "cdr", "next");
      case EPHEMERON -> List.of("key", "value", "next", "function", "state", "waited", "saved");
      case TABLE -> TABLE_LABELS;
      case VECTOR, ARRAY, FIXNUM -> List.of();
    };
  }
}
