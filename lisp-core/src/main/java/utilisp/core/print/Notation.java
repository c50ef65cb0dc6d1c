package utilisp.core.print;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Group.Context;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Says which {@link Group} a value is written as. */
final class Notation {
  private final Vm vm;
  private final Heap heap;
  private final Style style;

  Notation(Vm vm, Style style) {
    this.vm = vm;
    this.heap = vm.heap;
    this.style = style;
  }

  /** Null for an atom. */
  @Nullable Group groupOf(int x, Context context) {
    if (context == Context.TEMPLATE) {
      return templatePart(x);
    }
    return switch (heap.kindOf(x)) {
      case CONS -> style.isPretty() ? shorthand(x, context) : new Cells(x, "(", context);
      case VECTOR -> style.isPretty() || style == Style.CONTENTS ? new Elements(x) : null;
      case OBJECT -> properties(x);
      case WEAK_CONS -> pair("W#(", heap.weakness.weakCar(x), heap.weakness.weakCdr(x));
      case EPHEMERON ->
          heap.weakness.isBroken(x)
              ? Group.text("E#broken")
              : pair("E#(", heap.weakness.key(x), heap.weakness.value(x));
      default -> null;
    };
  }

  private Group shorthand(int list, Context context) {
    if (isCall(list, Known.QUOTE, 1)) {
      return prefix("'", argument(list), Context.DATA);
    }
    if (isCall(list, Known.FUNCTION, 1)) {
      return prefix("#'", argument(list), context);
    }
    Group template = context == Context.CODE ? template(list, "`(") : null;
    return template == null ? new Cells(list, "(", context) : template;
  }

  private @Nullable Group templatePart(int form) {
    if (isCall(form, Known.QUOTE, 1)) {
      return prefix("", argument(form), Context.DATA);
    }
    if (form == Word.NIL || !(heap.isCons(form) || heap.isSymbol(form))) {
      return groupOf(form, Context.DATA);
    }
    Group template = template(form, "(");
    // A space keeps a name that starts with an at sign from making a splice.
    return template != null ? template : prefix(isAtName(form) ? ", " : ",", form, Context.CODE);
  }

  private boolean isAtName(int form) {
    return heap.isSymbol(form) && vm.check.character(form) == '@';
  }

  private @Nullable Group template(int form, String open) {
    if (isCall(form, Known.CONS, 2)) {
      List<Integer> parts = List.of(argument(form), argument(heap.cdr(form)));
      return new Items(open, ")", Context.TEMPLATE, parts, Shape.PAIR);
    }
    boolean isList = heap.isCons(form) && heap.car(form) == vm.symbol(Known.LIST);
    return isList && isProperList(heap.cdr(form))
        ? new Cells(heap.cdr(form), open, Context.TEMPLATE)
        : null;
  }

  private boolean isProperList(int list) {
    int rest = list;
    for (; heap.isCons(rest); rest = heap.cdr(rest)) {
      vm.safePoints.checkInterrupt();
    }
    return rest == Word.NIL && list != Word.NIL;
  }

  private boolean isCall(int form, Known head, int arguments) {
    if (!heap.isCons(form) || heap.car(form) != vm.symbol(head)) {
      return false;
    }
    int rest = heap.cdr(form);
    for (; arguments > 0 && heap.isCons(rest); arguments--) {
      rest = heap.cdr(rest);
    }
    return arguments == 0 && rest == Word.NIL;
  }

  private int argument(int form) {
    return heap.car(heap.cdr(form));
  }

  private static Group prefix(String mark, int x, Context context) {
    return new Items(mark, "", context, List.of(x), Shape.SEQUENCE);
  }

  private static Group pair(String open, int first, int second) {
    return new Items(open, ")", Context.DATA, List.of(first, second), Shape.PAIR);
  }

  private Group properties(int object) {
    List<Integer> words = new ArrayList<>();
    vm.objects()
        .forEachProperty(
            object,
            (key, value) -> {
              words.add(key);
              words.add(value);
            });
    return new Items("O#{", "}", Context.DATA, words, Shape.KEYED);
  }

  private enum Shape {
    SEQUENCE,
    /** The second of two is a dotted tail. */
    PAIR,
    /** Keys and values alternate. */
    KEYED
  }

  private static final class Items extends Group {
    private final List<Integer> words;
    private final Shape shape;
    private int index;

    Items(String open, String close, Context context, List<Integer> words, Shape shape) {
      super(open, close, context);
      this.words = words;
      this.shape = shape;
    }

    @Override
    boolean hasElement() {
      return index < (shape == Shape.PAIR ? 1 : words.size());
    }

    @Override
    boolean next() {
      if (index == words.size()) {
        return false;
      }
      isTail = !hasElement();
      key = shape == Shape.KEYED ? words.get(index++) : NO_KEY;
      item = words.get(index++);
      return true;
    }
  }

  private final class Cells extends Group {
    private int rest;

    Cells(int list, String open, Context context) {
      super(open, ")", context);
      this.rest = list;
    }

    @Override
    boolean hasElement() {
      return heap.isCons(rest);
    }

    @Override
    boolean next() {
      if (rest == Word.NIL) {
        return false;
      }
      isTail = !hasElement();
      item = isTail ? rest : heap.car(rest);
      rest = isTail ? Word.NIL : heap.cdr(rest);
      return true;
    }
  }

  private final class Elements extends Group {
    private final int vector;
    private int index;

    Elements(int vector) {
      super("#(", ")", Context.DATA);
      this.vector = vector;
    }

    @Override
    boolean hasElement() {
      return index < heap.vectorLength(vector);
    }

    @Override
    boolean next() {
      boolean more = hasElement();
      if (more) {
        item = heap.element(vector, index++);
      }
      return more;
    }
  }
}
