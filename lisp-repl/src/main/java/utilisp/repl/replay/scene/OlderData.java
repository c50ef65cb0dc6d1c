package utilisp.repl.replay.scene;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Script;

/**
 * Finds what a scene must take in to show a structure that is older than its form. The search stops
 * at symbols, atoms and functions, which appear by name, and of a hidden class it takes only the
 * layout and the map that a collector reads.
 */
record OlderData(Vm vm, LoggingHeap heap, IntPredicate inScene) {
  static boolean isData(Vm vm, int word) {
    if (!Script.isObject(word)) {
      return false;
    }
    return switch (vm.heap.kindOf(word)) {
      case CONS -> vm.heap.raw(word, Format.CAR) != vm.symbol(Known.LAMBDA);
      case FIXNUM, SYMBOL, FLONUM, BIGNUM, STRING, STREAM, CODE -> false;
      default -> true;
    };
  }

  /** The objects, each after those that making it needs; none if they pass the budget of words. */
  List<Integer> closure(int data, int budget) {
    List<Integer> found = new ArrayList<>(List.of(data));
    Set<Integer> seen = new HashSet<>(found);
    long words = 0;
    for (int next = 0; next < found.size(); next++) {
      int object = found.get(next);
      words += heap.sizeInWords(object);
      if (words > budget) {
        return List.of();
      }
      for (int offset = 0; offset < heap.payloadWords(object); offset++) {
        int word = heap.raw(object, offset);
        if (follows(object, offset) && isData(vm, word) && !inScene.test(word) && seen.add(word)) {
          found.add(word);
        }
      }
    }
    found.sort(Comparator.comparingInt(this::rank));
    return List.copyOf(found);
  }

  private boolean follows(int object, int offset) {
    return heap.kindOf(object).isMeta()
        ? heap.is(Kind.LAYOUT, object) && offset == Format.LAYOUT_MAP
        : heap.isSlot(object, offset);
  }

  private int rank(int object) {
    return switch (heap.kindOf(object)) {
      case PROPERTY_MAP -> 0;
      case LAYOUT -> 1;
      case REFERENCE -> 3;
      default -> 2;
    };
  }

  /** How to make an empty object like this one. */
  static Script.Allocate allocation(LoggingHeap heap, int object) {
    Kind kind = heap.kindOf(object);
    boolean isReference = kind == Kind.REFERENCE;
    int size = isReference ? heap.referredIndex(object) : heap.payloadWords(object);
    int first = isReference || kind == Kind.OBJECT ? heap.raw(object, 0) : Word.NIL;
    return new Script.Allocate(object, kind, size, first, Word.NIL);
  }
}
