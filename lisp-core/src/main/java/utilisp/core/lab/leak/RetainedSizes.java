package utilisp.core.lab.leak;

import static java.util.stream.Collectors.joining;
import static utilisp.core.lab.leak.Dominators.ROOT;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import utilisp.core.lab.Reachability;
import utilisp.core.lab.leak.Holder.Rank;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Divides the live data among their holders. A holder <em>retains</em> what would be freed if it
 * let go: the objects that it dominates. It neither collects nor allocates in the heap.
 *
 * <p>The graph's nodes are a root, then the holders, then the objects in the order of their visits,
 * so a node's dominator always comes before it.
 */
final class RetainedSizes {
  private static final int NONE = Reachability.NONE;
  private static final int FIRST_HOLDER = ROOT + 1;

  /** An amount of data. */
  record Size(long words, long objects) {
    static final Size ZERO = new Size(0, 0);

    Size plus(Size other) {
      return new Size(words + other.words, objects + other.objects);
    }

    Size minus(Size other) {
      return new Size(words - other.words, objects - other.objects);
    }
  }

  /**
   * What one holder retains, or what it is the nearest of several to hold.
   *
   * @param largest the visit of the object that retains most of it
   */
  record Share(String name, Size size, int largest) {}

  final HolderSearch search;

  private final Heap heap;
  private final Reachability reached;
  private final int firstObject;
  private final Graph pointersTo;
  private final int[] dominators;
  private final Map<Kind, Size> byKind = new EnumMap<>(Kind.class);

  // What each node retains, and the node that retains most among those just below it.
  private final int[] words;
  private final int[] objects;
  private final int[] largestChild;

  /** The visits from here on are reached only by holders that count as no sharers. */
  private int firstIncidental;

  RetainedSizes(Vm vm) {
    heap = vm.heap;
    search = new HolderSearch(heap, Holders.of(vm, Word.ABSENT));
    reached = search.reached;
    for (Rank rank : Rank.values()) {
      search.search(rank);
      firstIncidental = rank.countsAsSharer() ? reached.count() : firstIncidental;
    }
    firstObject = FIRST_HOLDER + search.holders.size();
    Graph graph = graph();
    pointersTo = graph.reversed();
    dominators = Dominators.of(graph, pointersTo);
    words = new int[graph.nodes()];
    objects = new int[graph.nodes()];
    largestChild = new int[graph.nodes()];
    addUp();
  }

  private Graph graph() {
    Graph graph = new Graph(firstObject + reached.count());
    for (int node = FIRST_HOLDER; node < firstObject; node++) {
      graph.addEdge(node);
    }
    graph.finishNode();
    IntConsumer toAny = word -> addEdge(graph, word, 0);
    IntConsumer toIncidental = word -> addEdge(graph, word, firstIncidental);
    for (Holder holder : search.holders) {
      holder.leaves().forEach(leaf -> graph.addEdge(firstObject + reached.visitOf(leaf)));
      holder.words().forEach((holder.rank().countsAsSharer() ? toAny : toIncidental)::accept);
      graph.finishNode();
    }
    for (int visit = 0; visit < reached.count(); visit++) {
      reached.forEachHeld(visit, visit < firstIncidental ? toAny : toIncidental);
      graph.finishNode();
    }
    return graph;
  }

  private void addEdge(Graph graph, int word, int leastVisit) {
    int visit = reached.visitOf(word);
    if (visit >= leastVisit && !reached.isLeaf(visit)) {
      graph.addEdge(firstObject + visit);
    }
  }

  private void addUp() {
    long[] kindWords = new long[Kind.values().length];
    long[] kindObjects = new long[kindWords.length];
    for (int node = words.length - 1; node > ROOT; node--) {
      if (node >= firstObject) {
        int object = reached.object(node - firstObject);
        int size = heap.sizeInWords(object);
        words[node] += size;
        objects[node]++;
        kindWords[heap.kindOf(object).ordinal()] += size;
        kindObjects[heap.kindOf(object).ordinal()]++;
      }
      int above = dominators[node];
      words[above] += words[node];
      objects[above] += objects[node];
      if (largestChild[above] == ROOT || words[node] >= words[largestChild[above]]) {
        largestChild[above] = node;
      }
    }
    for (Kind kind : Kind.values()) {
      byKind.put(kind, new Size(kindWords[kind.ordinal()], kindObjects[kind.ordinal()]));
    }
  }

  Size total() {
    return sizeAt(ROOT);
  }

  Map<Kind, Size> byKind() {
    return byKind;
  }

  /** Every live object is in exactly one. The largest comes first. */
  List<Share> shares() {
    List<Share> shares = new ArrayList<>();
    for (int node = FIRST_HOLDER; node < firstObject; node++) {
      if (words[node] > 0) {
        shares.add(
            new Share(nameOf(node - FIRST_HOLDER), sizeAt(node), largestChild[node] - firstObject));
      }
    }
    addSharedData(shares);
    shares.sort(Comparator.comparingLong(share -> -share.size().words()));
    return shares;
  }

  /** What no single holder retains may be a million small objects, so it is put into groups. */
  private void addSharedData(List<Share> shares) {
    int[] nearest = search.nearestHolders();
    Map<Integer, Share> groups = new HashMap<>();
    for (int node = firstObject; node < words.length; node++) {
      if (dominators[node] == ROOT) {
        Share one = new Share("", sizeAt(node), node - firstObject);
        groups.merge(nearest[one.largest()], one, this::together);
      }
    }
    Map<String, Share> byName = new TreeMap<>();
    groups.forEach((holder, group) -> {
      String name = sharers(holder, otherHolder(group.largest(), nearest));
      byName.merge(name, new Share(name, group.size(), group.largest()), this::together);
    });
    shares.addAll(byName.values());
  }

  private String sharers(int holder, int other) {
    if (other == NONE) {
      return "shared by " + nameOf(holder) + " and others";
    }
    return Stream.of(nameOf(holder), nameOf(other))
        .sorted()
        .collect(joining(" and ", "shared by ", ""));
  }

  private Share together(Share a, Share b) {
    boolean firstIsLarger = retainedBy(a.largest()).words() >= retainedBy(b.largest()).words();
    return new Share(a.name(), a.size().plus(b.size()), firstIsLarger ? a.largest() : b.largest());
  }

  /** Looks along the shortest path for a pointer into it from the data of another holder. */
  private int otherHolder(int shared, int[] nearest) {
    for (int visit = shared; visit != NONE; visit = reached.parent(visit)) {
      int node = firstObject + visit;
      for (int edge = pointersTo.firstEdge(node); edge < pointersTo.firstEdge(node + 1); edge++) {
        int from = pointersTo.target(edge);
        int holder = from < firstObject ? from - FIRST_HOLDER : nearest[from - firstObject];
        if (holder != nearest[shared]) {
          return holder;
        }
      }
    }
    return NONE;
  }

  Size retainedBy(int visit) {
    return sizeAt(firstObject + visit);
  }

  /** The visit that retains most among those that this one dominates, or {@link #NONE}. */
  int largestBelow(int visit) {
    int child = largestChild[firstObject + visit];
    return child == ROOT ? NONE : child - firstObject;
  }

  private Size sizeAt(int node) {
    return new Size(words[node], objects[node]);
  }

  private String nameOf(int holder) {
    return search.holders.get(holder).name().get();
  }
}
