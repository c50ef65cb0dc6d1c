package utilisp.core.vm;

import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.RootScope;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Reads the calls in progress off the root stack. Each is two cells: the name by which the function
 * was called, or failing that its lambda expression, or its code piece; and above it {@link
 * #FRAME}. The other markers here say what the cells next to them are, for reports and the
 * debugger.
 */
public final class CallStack extends HeapUser {
  public static final int FRAME = Word.MARKER_TAG | Word.FIRST_CLIENT_MARKER << Word.LOW_BITS;
  public static final int FRAME_WORDS = 2;

  /** Above the markers of the special forms. */
  private static final int FIRST_NOTE = Word.MARKER_TAG | 128 << Word.LOW_BITS;

  private static final int NOTE_STEP = 1 << Word.LOW_BITS;

  /** A loader or a loop evaluates a top-level form from here up. */
  public static final int TOP_LEVEL = FIRST_NOTE;

  /** The cell below holds a form that is being evaluated. */
  public static final int EVALUATING = FIRST_NOTE + NOTE_STEP;

  /** The same, for the expansion of the macro call in progress. */
  public static final int EXPANSION = FIRST_NOTE + 2 * NOTE_STEP;

  /** The cell above holds a list of forms that are being evaluated. */
  public static final int BODY = FIRST_NOTE + 3 * NOTE_STEP;

  /** The cell above holds the {@code (parameters . body)} of a call that left some of them out. */
  public static final int DEFAULTS = FIRST_NOTE + 4 * NOTE_STEP;

  /** Every error looks for a name; a nameless handler that keeps failing must not look far. */
  private static final int NEARBY_WORDS = 1024;

  private final Roots roots;

  CallStack(Vm vm) {
    super(vm);
    this.roots = heap.roots;
  }

  /** The symbols that name the calls, innermost first: stale after the next allocation. */
  public int[] names(int most) {
    return namesBelow(roots.top, most);
  }

  public int[] namesBelow(int top, int most) {
    int count = 0;
    for (int cell = top - 1; cell > 0 && count < most; cell--) {
      count += nameAt(cell) == Word.NIL ? 0 : 1;
    }
    int[] names = new int[count];
    for (int cell = top - 1, index = 0; index < count; cell--) {
      if (nameAt(cell) != Word.NIL) {
        names[index++] = nameAt(cell);
      }
    }
    return names;
  }

  /** The same as a new list. */
  public int nameList(int most) {
    int cell = roots.top - 1;
    try (RootScope scope = heap.openScope()) {
      ListBuilder names = new ListBuilder(heap, scope);
      for (; cell > 0 && most > 0; cell--) {
        if (nameAt(cell) != Word.NIL) {
          names.add(nameAt(cell));
          most--;
        }
      }
      return names.list();
    }
  }

  /** The name of the innermost call that has one and is nearby, or {@code nil}. */
  public int innermostName() {
    for (int cell = roots.top - 1; cell > Math.max(0, roots.top - NEARBY_WORDS); cell--) {
      if (nameAt(cell) != Word.NIL) {
        return nameAt(cell);
      }
    }
    return Word.NIL;
  }

  /** Whether a top-level form is being evaluated with no call in progress inside it. */
  public boolean isAtTopLevel() {
    int cell = roots.top - 1;
    while (cell > 0 && roots.stack[cell] != FRAME && roots.stack[cell] != TOP_LEVEL) {
      cell--;
    }
    return cell > 0 && roots.stack[cell] == TOP_LEVEL;
  }

  /** The name of the call whose {@link #FRAME} is in this cell, or {@code nil}. */
  public int nameAt(int cell) {
    if (roots.stack[cell] != FRAME) {
      return Word.NIL;
    }
    int function = roots.stack[cell - 1];
    if (heap.is(Kind.CODE, function)) {
      return heap.slot(function, Format.CODE_NAME);
    }
    return heap.isSymbol(function) ? function : Word.NIL;
  }
}
