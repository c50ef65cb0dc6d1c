package utilisp.gc;

import java.util.function.IntConsumer;

/**
 * The slots of weak conses and ephemerons. {@link #NEXT}, {@link #WAITED} and {@link #DISPLACED}
 * are {@code nil} except while a collection is under way.
 */
public final class WeakFormat {
  /** In both: links the object into one of the collector's lists. */
  public static final int NEXT = 2;

  /** Weak. */
  public static final int CAR = 0;

  public static final int CDR = 1;
  public static final int WEAK_CONS_FIELDS = 3;

  /** Weak, unless a call is due. */
  public static final int KEY = 0;

  /** Strong once the key is reached or a call is due. {@link #NO_VALUE} in a finalizer. */
  public static final int VALUE = 1;

  /** What to call, or {@code nil}. As strong as the value. */
  public static final int FUNCTION = 3;

  /**
   * {@link #INTACT}, {@link #BROKEN} or, while a call is due, the next ephemeron with a due call or
   * {@link #END}. Strong.
   */
  public static final int STATE = 4;

  /** Links all ephemerons that have had to wait for their keys. */
  public static final int WAITED = 5;

  /** In the first ephemeron to wait for a key, the key's anchor word: any 32 bits. */
  public static final int DISPLACED = 6;

  public static final int EPHEMERON_FIELDS = 7;

  public static final int INTACT = Word.NIL;
  public static final int BROKEN = Word.FIXNUM_TAG;
  public static final int NO_VALUE = Word.UNBOUND;

  /** Ends a list, so that a link of {@code nil} can mean "in no list". */
  public static final int END = Word.T;

  private WeakFormat() {}

  /** Whether an ephemeron whose {@link #STATE} this is awaits its call, and so is all strong. */
  public static boolean isDue(int state) {
    return state != INTACT && state != BROKEN;
  }

  /** Gives the address of each slot of a weak object but those that a collection works in. */
  public static void forEachProgramSlot(Kind kind, int payload, IntConsumer action) {
    if (kind == Kind.WEAK_CONS) {
      action.accept(payload + CAR);
      action.accept(payload + CDR);
    } else {
      action.accept(payload + KEY);
      action.accept(payload + VALUE);
      action.accept(payload + FUNCTION);
      action.accept(payload + STATE);
    }
  }
}
