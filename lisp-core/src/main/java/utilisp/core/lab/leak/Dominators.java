package utilisp.core.lab.leak;

import java.util.Arrays;

/**
 * Finds immediate dominators by the simple algorithm of Lengauer and Tarjan (1979), in O(m log n)
 * time. A node dominates another if every path from the root to the other goes through it.
 *
 * <p>Nothing recurses, since a list is a path as long as itself. Inside, nodes go by their numbers
 * in depth-first order.
 */
final class Dominators {
  static final int ROOT = 0;

  private static final int NONE = -1;

  private final int[] numberOfNode;
  private final int[] nodeOfNumber;
  private final int[] parent;
  private final int[] semidominator;
  private final int[] dominator;

  // The forest of the nodes done so far: a shortcut up, and the node of least semidominator on it.
  private final int[] ancestor;
  private final int[] least;

  private final int[] stack;

  private Dominators(int nodes) {
    numberOfNode = new int[nodes];
    nodeOfNumber = new int[nodes];
    parent = new int[nodes];
    semidominator = new int[nodes];
    dominator = new int[nodes];
    ancestor = new int[nodes];
    least = new int[nodes];
    stack = new int[nodes];
  }

  /** For each node, its immediate dominator. The root, which is its own, must reach them all. */
  static int[] of(Graph graph, Graph reversed) {
    Dominators finder = new Dominators(graph.nodes());
    finder.numberDepthFirst(graph);
    finder.findSemidominators(reversed);
    return finder.byNode();
  }

  private void numberDepthFirst(Graph graph) {
    Arrays.fill(numberOfNode, NONE);
    int[] nextEdge = stack;
    numberOfNode[ROOT] = ROOT;
    parent[ROOT] = NONE;
    int count = 1;
    for (int at = ROOT; at != NONE; ) {
      if (nextEdge[at] == graph.firstEdge(nodeOfNumber[at] + 1)) {
        at = parent[at];
        continue;
      }
      int node = graph.target(nextEdge[at]++);
      if (numberOfNode[node] == NONE) {
        numberOfNode[node] = count;
        nodeOfNumber[count] = node;
        parent[count] = at;
        nextEdge[count] = graph.firstEdge(node);
        at = count++;
      }
    }
    if (count != graph.nodes()) {
      throw new IllegalArgumentException("the root does not reach every node");
    }
  }

  /** Leaves in {@link #dominator} the immediate dominator, or a node that has the same one. */
  private void findSemidominators(Graph reversed) {
    int nodes = reversed.nodes();
    // The nodes that wait for each semidominator, linked through the array of dominators.
    int[] firstWaiting = new int[nodes];
    Arrays.fill(firstWaiting, NONE);
    Arrays.fill(ancestor, NONE);
    Arrays.setAll(semidominator, number -> number);
    Arrays.setAll(least, number -> number);
    for (int at = nodes - 1; at > ROOT; at--) {
      int node = nodeOfNumber[at];
      for (int edge = reversed.firstEdge(node); edge < reversed.firstEdge(node + 1); edge++) {
        int best = leastAbove(numberOfNode[reversed.target(edge)]);
        semidominator[at] = Math.min(semidominator[at], semidominator[best]);
      }
      dominator[at] = firstWaiting[semidominator[at]];
      firstWaiting[semidominator[at]] = at;
      ancestor[at] = parent[at];
      for (int waiting = firstWaiting[parent[at]]; waiting != NONE; ) {
        int next = dominator[waiting];
        int best = leastAbove(waiting);
        dominator[waiting] = semidominator[best] < semidominator[waiting] ? best : parent[at];
        waiting = next;
      }
      firstWaiting[parent[at]] = NONE;
    }
  }

  /** The node of least semidominator on the way up the forest, which this shortens. */
  private int leastAbove(int start) {
    int depth = 0;
    for (int at = start; ancestor[at] != NONE && ancestor[ancestor[at]] != NONE; ) {
      stack[depth++] = at;
      at = ancestor[at];
    }
    while (depth > 0) {
      int at = stack[--depth];
      int above = ancestor[at];
      if (semidominator[least[above]] < semidominator[least[at]]) {
        least[at] = least[above];
      }
      ancestor[at] = ancestor[above];
    }
    return least[start];
  }

  private int[] byNode() {
    int[] result = stack;
    result[ROOT] = ROOT;
    for (int at = ROOT + 1; at < result.length; at++) {
      if (dominator[at] != semidominator[at]) {
        dominator[at] = dominator[dominator[at]];
      }
      result[nodeOfNumber[at]] = nodeOfNumber[dominator[at]];
    }
    return result;
  }
}
