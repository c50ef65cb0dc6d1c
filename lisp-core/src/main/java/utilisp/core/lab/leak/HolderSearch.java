package utilisp.core.lab.leak;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import utilisp.core.lab.Reachability;
import utilisp.core.lab.leak.Holder.Rank;
import utilisp.gc.Heap;

/** Searches a heap from its holders, one rank after another, and knows who reached each object. */
final class HolderSearch {
  /** A holder, the object that it holds, and so on to the object sought. */
  record Path(Holder holder, List<Integer> objects) {}

  final Reachability reached;
  final List<Holder> holders;

  /** For each visit that is a start, the index of its holder. */
  private int[] starters = new int[0];

  HolderSearch(Heap heap, List<Holder> holders) {
    this.reached = new Reachability(heap);
    this.holders = holders;
    for (int index = 0; index < holders.size(); index++) {
      int first = reached.count();
      holders.get(index).leaves().forEach(reached::startAtLeaf);
      credit(first, index);
    }
  }

  /** Visits all that the holders of a rank reach. */
  void search(Rank rank) {
    for (int index = 0; index < holders.size(); index++) {
      if (holders.get(index).rank() == rank) {
        int first = reached.count();
        holders.get(index).words().forEach(reached::start);
        credit(first, index);
      }
    }
    reached.drain();
  }

  private void credit(int firstVisit, int holder) {
    if (starters.length < reached.count()) {
      starters = Arrays.copyOf(starters, reached.count() + reached.count() / 4);
    }
    Arrays.fill(starters, firstVisit, reached.count(), holder);
  }

  /** For each visit, the index of the holder from which its shortest path starts. */
  int[] nearestHolders() {
    int[] nearest = new int[reached.count()];
    for (int visit = 0; visit < nearest.length; visit++) {
      int parent = reached.parent(visit);
      nearest[visit] = parent == Reachability.NONE ? starters[visit] : nearest[parent];
    }
    return nearest;
  }

  /** A shortest path. It ends the search, as {@link Reachability#value} does. */
  Path pathTo(int last) {
    List<Integer> objects = new ArrayList<>(List.of(reached.value(last)));
    int visit = last;
    while (reached.parent(visit) != Reachability.NONE) {
      visit = reached.parent(visit);
      objects.add(reached.value(visit));
    }
    Collections.reverse(objects);
    return new Path(holders.get(starters[visit]), objects);
  }
}
