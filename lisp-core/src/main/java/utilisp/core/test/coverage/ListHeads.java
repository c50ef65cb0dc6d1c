package utilisp.core.test.coverage;

import static utilisp.gc.Roots.MAX_BLOCK_WORDS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/** The symbols that have started a list, by name. They are held weakly. */
final class ListHeads {
  private final Heap heap;
  private final Map<String, Integer> cells = new HashMap<>();
  private final List<RootBlock> blocks = new ArrayList<>();

  ListHeads(Heap heap) {
    this.heap = heap;
  }

  /** Returns the symbol's name. */
  String add(int symbol) {
    String name = Boxes.text(heap, heap.name(symbol));
    int cell = cells.computeIfAbsent(name, key -> cells.size());
    if (cell / MAX_BLOCK_WORDS == blocks.size()) {
      blocks.add(heap.roots.newWeakBlock("coverage", MAX_BLOCK_WORDS));
    }
    wordsOf(cell)[cell % MAX_BLOCK_WORDS] = symbol;
    return name;
  }

  /** The symbol, or {@link Word#CLEARED} if there is none any more or never was. */
  int find(String name) {
    Integer cell = cells.get(name);
    return cell == null ? Word.CLEARED : heap.readWeak(wordsOf(cell), cell % MAX_BLOCK_WORDS);
  }

  private int[] wordsOf(int cell) {
    return blocks.get(cell / MAX_BLOCK_WORDS).words;
  }
}
