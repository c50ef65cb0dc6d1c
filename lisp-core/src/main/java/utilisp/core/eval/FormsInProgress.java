package utilisp.core.eval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Reads the forms that the interpreter is inside off the root stack, within one call.
 *
 * <p>Nothing marks a cell as a cursor, which would cost a store for every form. But the cursors of
 * a known form are few, and no value is one of them: so the highest cell that holds one gives the
 * subform in progress, whose own cursors lie higher still. Nothing here allocates in the heap.
 *
 * <p>So whoever builds an interpreter's frame writes, lowest first: the name and {@code FRAME}; one
 * cell for each argument, whatever it holds, and {@code Word.ABSENT}; the bindings of those
 * arguments; and at once the cons of the body whose car is running. Then, for each form on the way
 * in, the cons that holds it, with any other cells in between. The exceptions are a test of {@code
 * cond} and an initial value of {@code let}, for which the cons of the clause or the binding
 * stands. A macro call is followed by its expansion and {@code CallStack.EXPANSION}.
 */
public final class FormsInProgress {
  /** How a form came to be evaluated. */
  public enum Origin {
    /** It is written inside the form before it. */
    SUBFORM,
    /** It is the expansion of the form before it. */
    EXPANSION,
    /** It was handed to the interpreter, as by {@code eval} or a loader. */
    GIVEN
  }

  /**
   * A form in progress.
   *
   * @param cursor the cons whose car it is, or {@code nil} if that is not known
   * @param cell the stack cell below those that its evaluation uses
   */
  public record Entry(int form, int cursor, int cell, Origin origin) {}

  private final Vm vm;
  private final Heap heap;
  private final int[] stack;
  private final List<Entry> entries = new ArrayList<>();

  /** From the words that the present form may have put on the stack to the cursors they imply. */
  private Map<Integer, Integer> cursors = new HashMap<>();

  private FormsInProgress(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.stack = vm.roots.stack;
  }

  /**
   * The forms in the cells from {@code start} up to {@code end}, outermost first.
   *
   * @param inBody whether {@code start} follows the bindings of an interpreted call's arguments
   */
  public static List<Entry> between(Vm vm, int start, int end, boolean inBody) {
    FormsInProgress reading = new FormsInProgress(vm);
    int marker = inBody ? CallStack.BODY : Word.NIL;
    int from = start;
    for (int cell = start; cell <= end; cell++) {
      if (cell == end || isMarker(reading.stack[cell])) {
        reading.readStretch(marker, from, cell);
        marker = cell == end ? Word.NIL : reading.stack[cell];
        from = cell + 1;
      }
    }
    return reading.entries;
  }

  private static boolean isMarker(int word) {
    return word == CallStack.EVALUATING
        || word == CallStack.EXPANSION
        || word == CallStack.BODY
        || word == CallStack.DEFAULTS;
  }

  /** Reads the cells between one marker and the next. */
  private void readStretch(int marker, int start, int end) {
    cursors = new HashMap<>();
    if (marker == CallStack.EVALUATING || marker == CallStack.EXPANSION) {
      Origin origin = marker == CallStack.EXPANSION ? Origin.EXPANSION : Origin.GIVEN;
      enter(new Entry(stack[start - 2], Word.NIL, start - 1, origin));
    } else if (start < end && isCons(stack[start])) {
      if (marker == CallStack.BODY) {
        addForms(stack[start]);
      } else if (marker == CallStack.DEFAULTS) {
        addSpecial(SpecialForm.LETS, stack[start]);
      }
    }
    for (int cell = highestCursor(start, end); cell >= 0; cell = highestCursor(cell + 1, end)) {
      int cursor = cursors.getOrDefault(stack[cell], Word.NIL);
      enter(new Entry(heap.car(cursor), cursor, cell, Origin.SUBFORM));
    }
  }

  private int highestCursor(int start, int end) {
    for (int cell = end - 1; cell >= start && !cursors.isEmpty(); cell--) {
      if (Word.isBoundSymbol(stack[cell])) {
        cell--;
      } else if (cursors.containsKey(stack[cell])) {
        return cell;
      }
    }
    return -1;
  }

  private void enter(Entry entry) {
    entries.add(entry);
    cursors = new HashMap<>();
    if (!heap.isCons(entry.form())) {
      return;
    }
    int head = heap.car(entry.form());
    int operator = heap.isSymbol(head) ? heap.definition(head) : head;
    if (SpecialForm.isSpecial(operator)) {
      addSpecial(SpecialForm.of(operator), heap.cdr(entry.form()));
    } else if (!isCons(operator) || heap.car(operator) != vm.symbol(Known.MACRO)) {
      addForms(heap.cdr(entry.form()));
    }
  }

  /** This mirrors what {@link Sequences}, {@link Bindings} and {@link Control} store. */
  private void addSpecial(SpecialForm special, int parts) {
    if (!heap.isCons(parts)) {
      return;
    }
    switch (special) {
      case QUOTE, FUNCTION, COMMENT, GO, POP -> {}
      case COND -> {
        for (int rest = parts; add(rest, carOrNil(rest)); rest = heap.cdr(rest)) {
          addForms(heap.cdr(heap.car(rest)));
        }
      }
      case SELECTQ, MATCH -> {
        add(parts, parts);
        addBodiesOf(heap.cdr(parts));
      }
      case LET -> {
        int rest = heap.car(parts);
        while (heap.isCons(carOrNil(rest)) && add(rest, heap.cdr(heap.car(rest)))) {
          rest = heap.cdr(rest);
        }
        addForms(heap.cdr(parts));
      }
      case LETS, PROG -> {
        addBodiesOf(heap.car(parts));
        addForms(heap.cdr(parts));
      }
      default -> addForms(parts);
    }
  }

  /** Adds the forms in the cdr of each element. The count ends a circular list. */
  private void addBodiesOf(int list) {
    for (long left = heap.usedBytes(); heap.isCons(list) && left > 0; left -= Word.BYTES) {
      if (heap.isCons(heap.car(list))) {
        addForms(heap.cdr(heap.car(list)));
      }
      list = heap.cdr(list);
    }
  }

  private void addForms(int forms) {
    while (add(forms, forms)) {
      forms = heap.cdr(forms);
    }
  }

  /** False at the end of a list, circular or not. */
  private boolean add(int stored, int cursor) {
    return heap.isCons(cursor) && cursors.putIfAbsent(stored, cursor) == null;
  }

  private int carOrNil(int x) {
    return heap.isCons(x) ? heap.car(x) : Word.NIL;
  }

  private boolean isCons(int word) {
    return Word.isPointer(word) && heap.isCons(word);
  }
}
