package utilisp.core.vm;

import java.util.Arrays;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.RootScope;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Reads the calls in progress off the root stack. Each is two cells: the name by which the function
 * was called ({@code nil} for none) or its code piece, and above it {@link #FRAME}.
 */
public final class CallStack extends HeapUser {
  public static final int FRAME = Word.MARKER_TAG | Word.FIRST_CLIENT_MARKER << Word.LOW_BITS;
  public static final int FRAME_WORDS = 2;

  /** Every error looks for a name; a nameless handler that keeps failing must not look far. */
  private static final int NEARBY_WORDS = 1024;

  private final Roots roots;

  CallStack(Vm vm) {
    super(vm);
    this.roots = heap.roots;
  }

  /** The symbols that name the calls, innermost first: stale after the next allocation. */
  public int[] names(int most) {
    int[] names = new int[Math.min(most, roots.top / FRAME_WORDS)];
    int count = 0;
    for (int cell = roots.top - 1; cell > 0 && count < names.length; cell--) {
      if (nameAt(cell) != Word.NIL) {
        names[count++] = nameAt(cell);
      }
    }
    return Arrays.copyOf(names, count);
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

  private int nameAt(int cell) {
    if (roots.stack[cell] != FRAME) {
      return Word.NIL;
    }
    int function = roots.stack[cell - 1];
    return heap.is(Kind.CODE, function) ? heap.slot(function, Format.CODE_NAME) : function;
  }
}
