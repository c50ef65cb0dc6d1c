package utilisp.gc.collector.morris;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.address;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Pass;
import utilisp.gc.Word;

/**
 * Table 1 of Takahashi's paper: the state of each kind of pointer after each of the eight passes.
 * It is Old, Reversed, Updated, or updated and in its New place.
 */
class TableOneTest {
  private static final int GARBAGE_OBJECTS = 20;

  private final Heap heap =
      CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT.withSizes(1 << 16, 1 << 16));
  private final List<Snapshot> afterPass = new ArrayList<>();

  private record Snapshot(int[] memory, int[] stack) {}

  /** The garbage is so much that nothing's new place overlaps any live object's old one. */
  TableOneTest() {
    for (int i = 0; i < GARBAGE_OBJECTS; i++) {
      make("symbol");
      make("list");
      make("other");
    }
    heap.monitor.addListener(
        new GcListener() {
          @Override
          public void passEnded(Heap collected, Pass pass) {
            if (Character.isDigit(pass.name().charAt(0))) {
              afterPass.add(new Snapshot(heap.memory().clone(), heap.roots.stack.clone()));
            }
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "symbol, false, O R R N N N N N",
    "symbol, true,  O R R N N N N N",
    "list,   false, O R R R N N N N",
    "other,  false, O N N N N N N N",
  })
  void pointerInRoot(String kind, boolean bound, String states) {
    int target = make(kind);
    int old = bound ? Word.boundSymbol(target) : target;
    int root = heap.push(old);
    heap.collect();
    int updated = heap.roots.stack[root];

    assertThat(Word.isBoundSymbol(updated)).isEqualTo(bound);
    int link = Word.BOUND_TAG | Word.pointer(root) | Chains.REVERSED | (bound ? 1 : 0);
    List<String> seen = new ArrayList<>();
    for (Snapshot now : afterPass) {
      int word = now.stack()[root];
      boolean threaded = now.memory()[address(target)] == link;
      seen.add(word == old ? "O" : word == updated ? "N" : threaded ? "R" : "?");
    }
    assertThat(String.join(" ", seen)).isEqualTo(states);
  }

  /** Symbols and conses are allocated downward, so a pointer to an older one points forward. */
  @ParameterizedTest
  @CsvSource({
    "symbol, symbol, forward,  O O O U U U N N",
    "symbol, symbol, self,     O O O U U U N N",
    "symbol, symbol, backward, O O O O O O N N",
    "symbol, list,   across,   O O O R U U N N",
    "symbol, other,  across,   O O O U U U N N",
    "list,   symbol, across,   O O O O O R N N",
    "list,   list,   forward,  O O O O U N N N",
    "list,   list,   self,     O O O O U N N N",
    "list,   list,   backward, O O O O O N N N",
    "list,   other,  across,   O O O O O N N N",
    "other,  symbol, across,   O O R U U U U N",
    "other,  list,   across,   O O R R U U U N",
    "other,  other,  across,   O O U U U U U N",
  })
  void pointerInHeap(String holderKind, String targetKind, String direction, String states) {
    int older = make(targetKind);
    int holder = make(holderKind);
    int target =
        switch (direction) {
          case "self" -> holder;
          case "backward" -> make(targetKind);
          default -> older;
        };
    int offset = heap.sizeInWords(holder) - 1;
    int oldCell = address(holder) + offset;
    heap.memory()[oldCell] = target;
    heap.push(holder);
    heap.collect();
    int newCell = address(heap.pop()) + offset;
    int updated = heap.memory()[newCell];

    assertThat(heap.kindOf(updated)).isEqualTo(heap.kindOf(make(targetKind)));
    assertThat(
            afterPass.stream()
                .map(now -> state(now.memory(), oldCell, newCell, target, updated))
                .collect(Collectors.joining(" ")))
        .isEqualTo(states);
  }

  private static String state(int[] memory, int oldCell, int newCell, int old, int updated) {
    if (memory[newCell] == updated) {
      return "N";
    }
    if (memory[oldCell] == updated) {
      return "U";
    }
    int first = memory[address(old)];
    if (first == (Word.pointer(oldCell) | Chains.REVERSED)
        || first == (Word.pointer(newCell) | Chains.REVERSED)) {
      return "R";
    }
    return memory[oldCell] == old ? "O" : "?";
  }

  @Test
  void passesAreNumberedAsInThePaper() {
    heap.collect();
    assertThat(heap.monitor.passes())
        .extracting(pass -> pass.name().split(":")[0])
        .startsWith(
            "mark",
            "ephemerons",
            "find settled",
            "1 others",
            "2 roots",
            "3 others",
            "4 symbols forward",
            "5 lists forward",
            "6 lists backward",
            "7 symbols backward",
            "8 others");
  }

  private int make(String kind) {
    return switch (kind) {
      case "symbol" -> heap.newSymbol(NIL);
      case "list" -> heap.cons(NIL, NIL);
      default -> heap.allocate(Kind.ARRAY, 1);
    };
  }
}
