package utilisp.core.lab.leak;

import java.util.Arrays;

/**
 * A directed graph in two arrays, for millions of nodes. The edges of node {@code n} are those from
 * {@code firstEdge(n)} up to {@code firstEdge(n + 1)}.
 */
final class Graph {
  private final int[] firstEdges;
  private int[] targets;
  private int edges;
  private int finishedNodes;

  Graph(int nodes) {
    firstEdges = new int[nodes + 1];
    targets = new int[nodes + 1];
  }

  /** Adds an edge from the first node that is not finished. */
  void addEdge(int target) {
    if (edges == targets.length) {
      targets = Arrays.copyOf(targets, edges + edges / 2 + 1);
    }
    targets[edges++] = target;
  }

  void finishNode() {
    firstEdges[++finishedNodes] = edges;
  }

  int nodes() {
    return firstEdges.length - 1;
  }

  int firstEdge(int node) {
    return firstEdges[node];
  }

  int target(int edge) {
    return targets[edge];
  }

  /** The same graph with each edge turned round. */
  Graph reversed() {
    Graph reversed = new Graph(nodes());
    reversed.targets = new int[edges];
    reversed.edges = edges;
    int[] ends = reversed.firstEdges;
    for (int edge = 0; edge < edges; edge++) {
      ends[targets[edge]]++;
    }
    for (int node = 1; node <= nodes(); node++) {
      ends[node] += ends[node - 1];
    }
    // Filling each node's edges from their end leaves the index of the first.
    for (int node = 0; node < nodes(); node++) {
      for (int edge = firstEdges[node]; edge < firstEdges[node + 1]; edge++) {
        reversed.targets[--ends[targets[edge]]] = node;
      }
    }
    return reversed;
  }
}
