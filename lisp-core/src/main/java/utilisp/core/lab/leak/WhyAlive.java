package utilisp.core.lab.leak;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.BriefText;
import utilisp.core.lab.Reachability;
import utilisp.core.lab.TextTable;
import utilisp.core.lab.Units;
import utilisp.core.lab.leak.Holder.Rank;
import utilisp.core.lab.leak.HolderSearch.Path;
import utilisp.core.lab.leak.PathSteps.Step;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The answer of {@code (why-alive x)}. No incremental cycle may be under way. */
final class WhyAlive {
  /** Of a longer path, only so many steps at each end are shown. */
  private static final int END_STEPS = 12;

  private final Vm vm;
  private final int suspect;
  private final List<Holder> holders;

  private WhyAlive(Vm vm, int suspect) {
    this.vm = vm;
    this.suspect = suspect;
    this.holders = Holders.of(vm, suspect);
  }

  static String explain(Vm vm, int x) {
    String shown = BriefText.of(vm, x);
    return Word.isFixnum(x)
        ? shown + " is a fixnum: it takes no room in the heap, and nothing needs to keep it.\n"
        : new WhyAlive(vm, x).explain(shown);
  }

  private String explain(String shown) {
    if (vm.heap.isSymbol(suspect) && holders.get(0).leaves().contains(suspect)) {
      return shown + " is an interned symbol: the symbol table, obvector, keeps it for good.\n";
    }
    Path path = find(new HolderSearch(vm.heap, holders), true);
    if (path == null) {
      return "No root leads to " + shown + " but this call's argument: (gc) would free it.\n";
    }
    Path second = secondPath(path);
    String first = shown + " is kept alive by\n" + describe(path);
    return second == null
        ? first
        : first + "There is a second holder. It is also kept alive by\n" + describe(second);
  }

  /** A path from another holder, or else one that does without the first one's last pointer. */
  private @Nullable Path secondPath(Path first) {
    if (!first.holder().leaves().isEmpty()) {
      return null;
    }
    List<Holder> others = new ArrayList<>(holders);
    others.remove(first.holder());
    Path path = find(new HolderSearch(vm.heap, others), false);
    int last = first.objects().size() - 1;
    if (path != null || last == 0) {
      return path;
    }
    HolderSearch search = new HolderSearch(vm.heap, holders);
    search.reached.cut(first.objects().get(last - 1), first.objects().get(last));
    return find(search, false);
  }

  private @Nullable Path find(HolderSearch search, boolean fromEveryRank) {
    for (Rank rank : Rank.values()) {
      if (fromEveryRank || rank.countsAsSharer()) {
        search.search(rank);
        int visit = search.reached.visitOf(suspect);
        if (visit != Reachability.NONE) {
          return search.pathTo(visit);
        }
      }
    }
    return null;
  }

  private TextTable describe(Path path) {
    List<Step> steps = PathSteps.of(vm, path);
    TextTable table = new TextTable("lll");
    int skipped = steps.size() - 2 * END_STEPS;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      if (skipped < 2 || i < END_STEPS || i >= END_STEPS + skipped) {
        table.row("", (i == 0 ? "" : "-> ") + step.phrase(), BriefText.of(vm, step.object()));
      } else if (i == END_STEPS) {
        table.row("", "   and " + Units.count(skipped, "more step"));
      }
    }
    return table;
  }
}
