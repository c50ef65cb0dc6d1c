package utilisp.core.lab.leak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DominatorsTest {
  /** By the definition: a node dominates those that cannot be reached without it. */
  @Test
  void agreesWithTakingEachNodeAway() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      Graph graph = randomGraph(random, 2 + random.nextInt(25));
      int[] immediate = Dominators.of(graph, graph.reversed());
      for (int absent = 1; absent < graph.nodes(); absent++) {
        BitSet reached = new BitSet();
        walk(graph, Dominators.ROOT, absent, reached);
        BitSet undominated = new BitSet();
        for (int node = 0; node < graph.nodes(); node++) {
          undominated.set(node, !isAbove(immediate, absent, node));
        }
        assertThat(undominated).as("round %d without %d", round, absent).isEqualTo(reached);
      }
    }
  }

  private static Graph randomGraph(Random random, int nodes) {
    List<List<Integer>> targets = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      targets.add(new ArrayList<>());
      if (node > 0) {
        targets.get(Math.max(0, node - 1 - random.nextInt(3))).add(node);
      }
    }
    for (int extra = random.nextInt(nodes); extra > 0; extra--) {
      List<Integer> from = targets.get(random.nextInt(nodes));
      from.add(random.nextInt(from.size() + 1), random.nextInt(nodes));
    }
    Graph graph = new Graph(nodes);
    for (List<Integer> from : targets) {
      from.forEach(graph::addEdge);
      graph.finishNode();
    }
    return graph;
  }

  private static void walk(Graph graph, int node, int absent, BitSet reached) {
    if (node != absent && !reached.get(node)) {
      reached.set(node);
      for (int edge = graph.firstEdge(node); edge < graph.firstEdge(node + 1); edge++) {
        walk(graph, graph.target(edge), absent, reached);
      }
    }
  }

  private static boolean isAbove(int[] immediate, int dominator, int node) {
    return node == dominator
        || (node != Dominators.ROOT && isAbove(immediate, dominator, immediate[node]));
  }
}
