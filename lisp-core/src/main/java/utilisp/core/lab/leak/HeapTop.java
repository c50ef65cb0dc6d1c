package utilisp.core.lab.leak;

import static java.util.stream.Collectors.joining;

import java.util.List;
import utilisp.core.lab.BriefText;
import utilisp.core.lab.Reachability;
import utilisp.core.lab.TextTable;
import utilisp.core.lab.Units;
import utilisp.core.lab.leak.PathSteps.Step;
import utilisp.core.lab.leak.RetainedSizes.Share;
import utilisp.core.lab.leak.RetainedSizes.Size;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;

/** The table of {@code (heap-top)}. */
final class HeapTop {
  static final int USUAL_ROWS = 10;

  /** The bulk of a holder's data is the deepest object that still retains this much of them. */
  private static final int BULK_PERCENT = 70;

  /** A small holder is not worth a second line, nor is a long way down. */
  private static final int LEAST_DETAILED_WORDS = 1024;

  private static final int MOST_STEPS = 8;

  private final Vm vm;
  private final RetainedSizes sizes;
  private final TextTable table = new TextTable("rrrl");

  private HeapTop(Vm vm) {
    this.vm = vm;
    this.sizes = new RetainedSizes(vm);
  }

  static String describe(Vm vm, int rows) {
    return new HeapTop(vm).describe(rows);
  }

  private String describe(int rows) {
    List<Share> shares = sizes.shares();
    table.row("retained", "share", "objects", "holder");
    Size rest = sizes.total();
    for (Share share : shares.subList(0, Math.min(rows, shares.size()))) {
      addRow(share.size(), share.name() + "  " + valueOf(share));
      addBulk(share);
      rest = rest.minus(share.size());
    }
    if (shares.size() > rows) {
      addRow(rest, Units.count(shares.size() - rows, "smaller holder"));
    }
    addRow(sizes.total(), "all live data");
    return table.toString();
  }

  /** Nothing for a group of objects, for which no one of them can stand. */
  private String valueOf(Share share) {
    boolean isWhole = sizes.retainedBy(share.largest()).equals(share.size());
    return isWhole ? BriefText.of(vm, sizes.search.reached.value(share.largest())) : "";
  }

  private void addBulk(Share share) {
    int bulk = bulkOf(share);
    if (bulk == Reachability.NONE || share.size().words() < LEAST_DETAILED_WORDS) {
      return;
    }
    List<Step> steps = PathSteps.of(vm, sizes.search.pathTo(bulk));
    if (steps.size() > 1 && steps.size() <= MOST_STEPS + 1) {
      String way = steps.stream().skip(1).map(Step::phrase).collect(joining(" -> ", "  -> ", "  "));
      addRow(sizes.retainedBy(bulk), way + BriefText.of(vm, sizes.search.reached.value(bulk)));
    }
  }

  /**
   * Goes down the dominator tree for as long as one object retains the bulk. In a chain of like
   * objects, such as a list, that ends at some arbitrary link, so the chain's head is taken.
   */
  private int bulkOf(Share share) {
    long least = share.size().words() * BULK_PERCENT / 100;
    int bulk = Reachability.NONE;
    int before = Reachability.NONE;
    for (int visit = share.largest();
        visit != Reachability.NONE && sizes.retainedBy(visit).words() >= least;
        visit = sizes.largestBelow(visit)) {
      Kind kind = vm.heap.kindOf(sizes.search.reached.object(visit));
      if (!BriefText.isStorage(kind)) {
        bulk = before != Reachability.NONE && continuesChain(before, visit) ? bulk : visit;
        before = visit;
      }
    }
    return bulk;
  }

  /** Whether the second is the cdr of the first, or a record of the same type and size. */
  private boolean continuesChain(int before, int visit) {
    Heap heap = vm.heap;
    int first = sizes.search.reached.value(before);
    int second = sizes.search.reached.value(visit);
    if (heap.isCons(first)) {
      return heap.cdr(first) == second;
    }
    return heap.kindOf(first) == heap.kindOf(second)
        && heap.kindOf(first) != Kind.TABLE
        && heap.sizeInWords(first) == heap.sizeInWords(second);
  }

  private void addRow(Size size, String holder) {
    table.row(
        Units.words(size.words()),
        Units.percent(size.words(), sizes.total().words()),
        Units.count(size.objects()),
        holder);
  }
}
