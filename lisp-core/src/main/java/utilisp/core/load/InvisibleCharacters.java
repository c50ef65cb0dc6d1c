package utilisp.core.load;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.CallTrace;
import utilisp.core.source.Span;
import utilisp.core.stream.LexicalState;
import utilisp.core.vm.Known;
import utilisp.core.vm.PendingError;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Explains a name that holds a character which looks like a blank, or like nothing. Input methods,
 * word processors and web pages put them in, and to the reader they are letters.
 */
public final class InvisibleCharacters {
  /** Of the data that an error is about, only so many cells are searched: it may be circular. */
  private static final int MOST_CELLS = 200;

  /** Of a failed form's text, only so many lines are searched. */
  private static final int MOST_LINES = 20;

  private static final int NO_BREAK_SPACE = 0xa0;
  private static final int IDEOGRAPHIC_SPACE = 0x3000;

  private final Heap heap;
  private int cellsLeft = MOST_CELLS;

  private InvisibleCharacters(Heap heap) {
    this.heap = heap;
  }

  /** Advice on the first such character in a name; null if it has none. */
  public static @Nullable String inName(String name) {
    for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
      int character = name.codePointAt(i);
      if (isInvisible(character)) {
        String shown = name.replace(Character.toString(character), "<" + code(character) + ">");
        return "the name "
            + shown
            + " holds "
            + describe(character)
            + ", which is no blank to the reader";
      }
    }
    return null;
  }

  /**
   * Advice on an error with these arguments. It looks at their symbols, at the parameters of a
   * function that {@code where} names, and at a form that has too few or too many parts. Nothing is
   * allocated in the heap.
   */
  public static @Nullable String inError(Vm vm, int what, int where) {
    Heap heap = vm.heap;
    InvisibleCharacters search = new InvisibleCharacters(heap);
    String advice = search.in(what);
    if (advice == null) {
      advice = search.in(where);
    }
    int definition = heap.isSymbol(where) ? heap.definition(where) : Word.NIL;
    if (advice == null && !Word.isMarker(definition) && heap.isCons(definition)) {
      int rest = heap.cdr(definition);
      advice = heap.isCons(rest) ? search.in(heap.car(rest)) : null;
    }
    return advice == null ? inMiscountedForm(vm) : advice;
  }

  /** Two parts that have run together leave a form short, and that error has no culprit. */
  private static @Nullable String inMiscountedForm(Vm vm) {
    PendingError error = vm.errors.pending();
    if (error == null || !isMiscount(error)) {
      return null;
    }
    Span form = new CallTrace(vm, 0, error.cell()).place();
    if (form == null) {
      return null;
    }
    for (String name : codeOf(form).split("[\\s()'`,]+", -1)) {
      String advice = inName(name);
      if (advice != null) {
        return advice;
      }
    }
    return null;
  }

  /** A {@code setq} that lacks a form is an error of type, with an explanation. */
  private static boolean isMiscount(PendingError error) {
    return error.handler() == Known.ERR_NUMBER_OF_ARGUMENTS
        || (error.handler() == Known.ERR_ARGUMENT_TYPE
            && error.what() == Word.NIL
            && error.detail() != null);
  }

  /** A form's text, with blanks for its strings, comments and escaped characters. */
  private static String codeOf(Span form) {
    StringBuilder code = new StringBuilder();
    LexicalState state = LexicalState.CODE;
    for (int line = form.line();
        line <= form.endLine() && line < form.line() + MOST_LINES;
        line++) {
      int from = line == form.line() ? form.column() : 0;
      int to = line == form.endLine() ? form.endColumn() : Integer.MAX_VALUE;
      for (char character : (form.text().text(line, from, to) + "\n").toCharArray()) {
        LexicalState before = state;
        state = state.after(character);
        code.append(before == LexicalState.CODE && state == LexicalState.CODE ? character : ' ');
      }
    }
    return code.toString();
  }

  private @Nullable String in(int x) {
    for (; heap.isCons(x) && cellsLeft-- > 0; x = heap.cdr(x)) {
      String advice = in(heap.car(x));
      if (advice != null) {
        return advice;
      }
    }
    return x != Word.NIL && heap.isSymbol(x) ? inName(Boxes.text(heap, heap.name(x))) : null;
  }

  private static boolean isInvisible(int character) {
    return character != ' '
        && (Character.isSpaceChar(character) || Character.getType(character) == Character.FORMAT);
  }

  private static String describe(int character) {
    return switch (character) {
      case NO_BREAK_SPACE -> "a no-break space";
      case IDEOGRAPHIC_SPACE -> "a full-width (ideographic) space";
      default -> "the character " + Character.getName(character);
    };
  }

  private static String code(int character) {
    return String.format(Locale.ROOT, "U+%04X", character);
  }
}
