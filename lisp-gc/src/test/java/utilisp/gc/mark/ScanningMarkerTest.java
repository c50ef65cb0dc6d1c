package utilisp.gc.mark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ScanningMarkerTest {
  /** Objects numbered from 0, each a row of the numbers of its children. */
  private static final class Graph implements MarkSpace {
    final int[][] children;
    final BitSet marked = new BitSet();
    int scans;

    Graph(int[][] children) {
      this.children = children;
    }

    @Override
    public int mark(int word) {
      if (marked.get(word)) {
        return NONE;
      }
      marked.set(word);
      return word;
    }

    @Override
    public void scan(int address, ScanningMarker marker) {
      scans++;
      for (int i = children[address].length - 1; i >= 0; i--) {
        marker.reach(children[address][i]);
      }
    }

    @Override
    public int nextMarked(int address) {
      return marked.nextSetBit(address + 1);
    }

    void markRecursively(int object) {
      if (mark(object) != NONE) {
        for (int child : children[object]) {
          markRecursively(child);
        }
      }
    }
  }

  @Test
  void rescanAndAnOverflowingStackMarkWhatRecursionDoes() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int size = 1 + random.nextInt(80);
      int[][] children = new int[size][];
      for (int i = 0; i < size; i++) {
        children[i] = random.ints(random.nextInt(4), 0, size).toArray();
      }
      Graph expected = new Graph(children);
      Graph rescanned = new Graph(children);
      Graph stacked = new Graph(children);
      Marker rescan = new RescanMarker(rescanned);
      Marker stack = new StackMarker(stacked, 1 + trial % 3);
      for (int root : random.ints(3, 0, size).toArray()) {
        expected.markRecursively(root);
        rescan.markFrom(root);
        stack.markFrom(root);
        assertThat(rescanned.marked).isEqualTo(expected.marked);
        assertThat(stacked.marked).isEqualTo(expected.marked);
      }
    }
  }

  @Test
  void overflowingAgainAndAgainOnADeepChainStaysLinear() {
    int size = 20_000;
    int[][] children = new int[size][0];
    for (int link = 3; link < size; link += 2) {
      children[link] = new int[] {link - 2, link - 1};
    }
    Graph graph = new Graph(children);
    new StackMarker(graph, 8).markFrom(size - 1);
    assertThat(graph.marked.cardinality()).isEqualTo(size - 1);
    assertThat(graph.scans).isBetween(size, 3 * size);
  }
}
