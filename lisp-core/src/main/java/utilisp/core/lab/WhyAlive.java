package utilisp.core.lab;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.table.EntryAction;

/**
 * The answer of {@code (why-alive x)}: a path of {@link RootPaths}, in the language's own terms.
 */
final class WhyAlive {
  /** Of a longer path, only so many steps at each end are shown. */
  private static final int END_STEPS = 12;

  /** One way of going on, taken so many times in a row, and the object that it ends at. */
  private record Step(String way, int times, int object) {}

  private final Vm vm;
  private final Heap heap;
  private final List<Step> steps = new ArrayList<>();

  private WhyAlive(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** No incremental cycle may be under way. */
  static String explain(Vm vm, int x) {
    String shown = BriefText.of(vm, x);
    if (Word.isFixnum(x)) {
      return shown + " is a fixnum: it takes no room in the heap, and nothing needs to keep it.\n";
    }
    RootPaths keepers = new RootPaths(vm);
    if (keepers.isInterned(x)) {
      return shown + " is an interned symbol: the symbol table, obvector, keeps it for good.\n";
    }
    Optional<RootPaths.Path> path = keepers.pathTo(x);
    return path.isEmpty()
        ? "No root leads to " + shown + " but this call's argument: (gc) would free it.\n"
        : shown + " is kept alive by\n" + new WhyAlive(vm).describe(path.get());
  }

  private TextTable describe(RootPaths.Path path) {
    List<Integer> objects = path.objects();
    steps.add(new Step(path.root(), 1, objects.get(0)));
    int holder = objects.get(0);
    for (int i = 1; i < objects.size(); i++) {
      int next = objects.get(i);
      String way = wayFrom(holder, next);
      if (!way.isEmpty() || i == objects.size() - 1 || !isHidden(next)) {
        add(way.isEmpty() ? "a part of it" : way, next);
        holder = next;
      }
    }
    TextTable table = new TextTable("lll");
    int skipped = steps.size() - 2 * END_STEPS;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      if (skipped < 2 || i < END_STEPS || i >= END_STEPS + skipped) {
        String times = step.times() == 1 ? "" : ", " + Units.count(step.times(), "time");
        table.row("", (i == 0 ? "" : "-> ") + step.way() + times, BriefText.of(vm, step.object()));
      } else if (i == END_STEPS) {
        table.row("", "   and " + Units.count(skipped, "more step"));
      }
    }
    return table;
  }

  private void add(String way, int object) {
    int last = steps.size() - 1;
    if (steps.get(last).way().equals(way)) {
      steps.set(last, new Step(way, steps.get(last).times() + 1, object));
    } else {
      steps.add(new Step(way, 1, object));
    }
  }

  /** Whether an object that its holder does not show can be the storage behind the holder. */
  private boolean isHidden(int object) {
    Kind kind = heap.kindOf(object);
    return BriefText.isStorage(kind) || kind == Kind.TABLE || kind == Kind.EPHEMERON;
  }

  /** How a program gets from one object to the next; empty if it cannot. */
  private String wayFrom(int holder, int next) {
    return switch (heap.kindOf(holder)) {
      case CONS -> leadsTo(heap.car(holder), next) ? "car" : "cdr";
      case SYMBOL -> partOfSymbol(holder, next);
      case VECTOR -> elementOf(holder, next);
      case OBJECT -> propertyOf(holder, next);
      case TABLE -> entryOf(holder, next);
      case REFERENCE -> "the vector that it refers into";
      case WEAK_CONS -> "weak-cdr";
      case EPHEMERON -> "what it holds for its key " + BriefText.of(vm, heap.weakness.key(holder));
      case CODE -> "a constant in its code";
      case STREAM -> "its name";
      default -> "";
    };
  }

  private String partOfSymbol(int symbol, int next) {
    if (leadsTo(heap.value(symbol), next)) {
      return "its value";
    } else if (leadsTo(heap.definition(symbol), next)) {
      return "its definition";
    }
    return leadsTo(heap.plist(symbol), next) ? "its property list" : "its name";
  }

  private String elementOf(int vector, int next) {
    for (int i = 0; i < heap.vectorLength(vector); i++) {
      if (leadsTo(heap.element(vector, i), next)) {
        return "element " + i;
      }
    }
    return heap.kindOf(next) == Kind.REFERENCE ? "a reference into it" : "";
  }

  private String propertyOf(int object, int next) {
    Finder finder = new Finder(next, "the property ");
    vm.objects().forEachProperty(object, finder);
    return vm.objects().prototype(object) == next ? "its prototype" : finder.way;
  }

  private String entryOf(int table, int next) {
    Finder finder = new Finder(next, "the value for the key ");
    vm.tables().forEachEntry(table, finder);
    return finder.way;
  }

  private boolean leadsTo(int word, int object) {
    return Word.isPointer(word) && heap.objectOf(word) == object;
  }

  /** Looks for an object among the keys and values that it is given. */
  private final class Finder implements EntryAction {
    private final int sought;
    private final String valuePhrase;
    String way = "";

    Finder(int sought, String valuePhrase) {
      this.sought = sought;
      this.valuePhrase = valuePhrase;
    }

    @Override
    public void accept(int key, int value) {
      if (way.isEmpty() && leadsTo(value, sought)) {
        way = valuePhrase + BriefText.of(vm, key);
      } else if (way.isEmpty() && leadsTo(key, sought)) {
        way = "one of its keys";
      }
    }
  }
}
