package utilisp.core.lab.leak;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.lab.BriefText;
import utilisp.core.lab.Units;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.table.EntryAction;

/** A path through the heap in the language's own terms: car, a key, a property. */
final class PathSteps {
  /** One way of going on, taken so many times in a row, and the object that it ends at. */
  record Step(String way, int times, int object) {
    String phrase() {
      return times == 1 ? way : way + ", " + Units.count(times, "time");
    }
  }

  private final Vm vm;
  private final Heap heap;
  private final List<Step> steps = new ArrayList<>();

  private PathSteps(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** The first step is the holder itself. */
  static List<Step> of(Vm vm, HolderSearch.Path path) {
    return new PathSteps(vm).follow(path);
  }

  private List<Step> follow(HolderSearch.Path path) {
    List<Integer> objects = path.objects();
    steps.add(new Step(path.holder().name().get(), 1, objects.get(0)));
    int holder = objects.get(0);
    for (int i = 1; i < objects.size(); i++) {
      int next = objects.get(i);
      String way = wayFrom(holder, next);
      if (!way.isEmpty() || i == objects.size() - 1 || !isHidden(next)) {
        add(way.isEmpty() ? "a part of it" : way, next);
        holder = next;
      }
    }
    return steps;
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
