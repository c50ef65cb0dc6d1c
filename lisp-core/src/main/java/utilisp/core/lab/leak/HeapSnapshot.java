package utilisp.core.lab.leak;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import utilisp.core.lab.TextTable;
import utilisp.core.lab.Units;
import utilisp.core.lab.leak.RetainedSizes.Size;
import utilisp.core.stream.Streams;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The sizes of the live data at one moment. They are names and numbers outside the heap, so a
 * snapshot keeps nothing alive and is itself no growth. To Lisp it is a code piece, whose call does
 * what {@code heap-diff} does.
 */
final class HeapSnapshot extends JavaFunction {
  private final Vm vm;
  private final Size total;
  private final Map<String, Size> byHolder = new HashMap<>();
  private final Map<String, Size> byType = new HashMap<>();

  private HeapSnapshot(Vm vm) {
    super(0, 0);
    this.vm = vm;
    RetainedSizes sizes = new RetainedSizes(vm);
    total = sizes.total();
    sizes.shares().forEach(share -> byHolder.merge(share.name(), share.size(), Size::plus));
    sizes.byKind().forEach((kind, size) -> byType.put(kind.label(), size));
  }

  static int take(Vm vm) {
    HeapSnapshot snapshot = new HeapSnapshot(vm);
    return vm.codes.newCode(vm.symbols.intern("heap-snapshot"), snapshot, 0);
  }

  /** The snapshot that a value stands for; it is an error if it is none. */
  static HeapSnapshot of(Vm vm, int x) {
    if (vm.heap.is(Kind.CODE, x)
        && !vm.codes.isPredefined(x)
        && vm.codes.function(x) instanceof HeapSnapshot snapshot) {
      return snapshot;
    }
    throw vm.errors.signal(
        Known.ERR_ARGUMENT_TYPE, x, "it takes what (heap-snapshot) has returned in this session");
  }

  String describeGrowth() {
    HeapSnapshot now = new HeapSnapshot(vm);
    Size change = now.total.minus(total);
    return "Live data: %s -> %s (%s, %s)\n"
            .formatted(
                Units.words(total.words()),
                Units.words(now.total.words()),
                signed(change.words(), Units.words(Math.abs(change.words()))),
                signed(change.objects(), Units.count(Math.abs(change.objects()), "object")))
        + growth("holder", byHolder, now.byHolder)
        + growth("type", byType, now.byType);
  }

  private static String growth(String heading, Map<String, Size> then, Map<String, Size> now) {
    List<Map.Entry<String, Size>> grown =
        now.entrySet().stream()
            .map(entry ->
                Map.entry(
                    entry.getKey(),
                    entry.getValue().minus(then.getOrDefault(entry.getKey(), Size.ZERO))))
            .filter(entry -> entry.getValue().words() > 0)
            .sorted(
                Comparator.comparingLong((Map.Entry<String, Size> e) -> -e.getValue().words())
                    .thenComparing(Map.Entry::getKey))
            .toList();
    if (grown.isEmpty()) {
      return "\nNo " + heading + " has grown.\n";
    }
    TextTable table = new TextTable("rrl").row("grown by", "objects", heading);
    for (Map.Entry<String, Size> entry : grown.stream().limit(HeapTop.USUAL_ROWS).toList()) {
      Size size = entry.getValue();
      table.row(
          "+" + Units.words(size.words()),
          signed(size.objects(), Units.count(Math.abs(size.objects()))),
          entry.getKey());
    }
    if (grown.size() > HeapTop.USUAL_ROWS) {
      table.row("", "", "and " + Units.count(grown.size() - HeapTop.USUAL_ROWS) + " more");
    }
    return "\n" + table;
  }

  private static String signed(long change, String magnitude) {
    return (change < 0 ? "-" : "+") + magnitude;
  }

  @Override
  public int apply(int base, int count) {
    Streams.of(vm).writeLines(describeGrowth());
    return Word.NIL;
  }
}
