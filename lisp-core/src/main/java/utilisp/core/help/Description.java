package utilisp.core.help;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The text of {@code (describe x)}. Nothing here allocates in the heap or calls a hook. */
final class Description {
  private static final int MOST_PARTS = 100;
  private static final int WIDTH = 76;
  private static final Limits PART = new Limits(6, 20, 400);
  private static final Limits WHOLE = new Limits(12, MOST_PARTS + 1, 8000);

  private final Vm vm;
  private final Heap heap;
  private final StringBuilder text = new StringBuilder();
  private int parts;

  private Description(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  static String of(Vm vm, int x) {
    Description description = new Description(vm);
    description.add(x);
    int more = description.parts - MOST_PARTS;
    return description.text + (more > 0 ? "  ... " + more + " more\n" : "");
  }

  private void add(int x) {
    Kind kind = heap.kindOf(x);
    switch (kind) {
      case SYMBOL -> addSymbol(x);
      case CONS -> heading(Printer.layout(vm, x, WIDTH, WHOLE), list(x));
      case VECTOR -> addVector(x);
      case STRING ->
          heading(
              Printer.contents(vm, x, WHOLE),
              "a string of " + count(Boxes.length(heap, x), "byte"));
      case OBJECT -> {
        heading(show(x), "an object");
        vm.objects().forEachProperty(x, (key, value) -> addPart(key, value));
      }
      case TABLE -> {
        heading(show(x), "a table with " + count(vm.tables().count(x), "key"));
        vm.tables().forEachEntry(x, (key, value) -> addPart(key, value));
      }
      case REFERENCE -> {
        heading(show(x), "a reference to element " + heap.referredIndex(x) + " of a vector");
        addPart("value", heap.deref(x));
        addPart("vector", heap.referredVector(x));
      }
      case CODE -> {
        heading(show(x), vm.codes.isPredefined(x) ? "a predefined code piece" : "a code piece");
        if (heap.definition(vm.codes.name(x)) == x) {
          text.append(Manual.text(Manual.entries(vm, vm.codes.name(x)).subList(0, 1)));
        }
      }
      default -> heading(show(x), (kind == Kind.EPHEMERON ? "an " : "a ") + kind.label());
    }
  }

  private void addSymbol(int symbol) {
    heading(show(symbol), "a symbol");
    text.append(Manual.text(Manual.entries(vm, symbol)));
    int rest = heap.plist(symbol);
    // The count ends a circular list.
    for (;
        heap.isCons(rest) && heap.isCons(heap.cdr(rest)) && parts < MOST_PARTS;
        rest = heap.cdr(heap.cdr(rest))) {
      addPart("property " + show(heap.car(rest)), heap.car(heap.cdr(rest)));
    }
  }

  private String list(int list) {
    long length = 0;
    int rest = list;
    for (int slow = list; heap.isCons(rest); rest = heap.cdr(rest)) {
      slow = ++length % 2 == 0 ? heap.cdr(slow) : slow;
      if (slow == heap.cdr(rest)) {
        return "a circular list";
      }
    }
    return (rest == Word.NIL ? "a list of " : "a dotted list of ") + count(length, "element");
  }

  private void addVector(int vector) {
    int length = heap.vectorLength(vector);
    List<String> fields = length == 0 ? List.of() : fieldsOf(heap.element(vector, 0), length - 1);
    boolean structure = !fields.isEmpty();
    heading(
        show(vector),
        structure
            ? "a structure of type " + show(heap.element(vector, 0))
            : "a vector of " + count(length, "element"));
    for (int i = structure ? 1 : 0; i < length; i++) {
      addPart(structure ? fields.get(i - 1) : Integer.toString(i), heap.element(vector, i));
    }
  }

  /**
   * The fields of the structure that a vector with this first element would be; else none. They are
   * known from the parameters of the constructor that {@code defstruct} defined.
   */
  private List<String> fieldsOf(int type, int count) {
    if (!heap.isSymbol(type)) {
      return List.of();
    }
    Vocabulary vocabulary = new Vocabulary(vm);
    String name = Vocabulary.name(vm, type);
    if (!vocabulary.isDefined("make-" + name) || !vocabulary.isDefined(name + "-p")) {
      return List.of();
    }
    List<String> fields = new ArrayList<>();
    int rest = Vocabulary.lambdaList(vm, Manual.sourceOf(vm, vocabulary.symbol("make-" + name)));
    for (;
        rest != Word.ABSENT && heap.isCons(rest) && fields.size() <= count;
        rest = heap.cdr(rest)) {
      int parameter = heap.car(rest);
      fields.add(show(heap.isCons(parameter) ? heap.car(parameter) : parameter));
    }
    return fields.size() == count ? fields : List.of();
  }

  private void heading(String value, String kind) {
    text.append(value)
        .append(value.contains("\n") ? "\n" : " ")
        .append("is ")
        .append(kind)
        .append('\n');
  }

  private void addPart(int key, int value) {
    addPart(parts < MOST_PARTS ? show(key) : "", value);
  }

  private void addPart(String label, int value) {
    if (parts++ < MOST_PARTS) {
      text.append("  ").append(label).append(": ").append(show(value)).append('\n');
    }
  }

  private String show(int x) {
    return Printer.contents(vm, x, PART);
  }

  private static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
