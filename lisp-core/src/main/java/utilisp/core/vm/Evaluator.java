package utilisp.core.vm;

/**
 * What every part of a Lisp may ask of the interpreter, which lies above this package. It has one
 * subclass, so HotSpot calls that directly.
 *
 * <p>{@code sp} is the first free cell of the root stack. A method that returns a value returns
 * {@code Word.SIGNAL} instead while an exit is under way.
 */
public abstract class Evaluator extends HeapUser {
  protected Evaluator(Vm vm) {
    super(vm);
  }

  /** Evaluates a form that is no part of the one in progress. */
  public abstract int eval(int form, int sp);

  /** The same for a list of forms; the value is the last one's, or {@code nil}. */
  public abstract int evalBody(int forms, int sp);

  /**
   * Calls a function argument. The frame holds the name to show for a lambda expression ({@code
   * nil} for none), the function, and the arguments.
   */
  public abstract int apply(int frame, int count);

  /** Runs the items of a {@code prog} or a {@code loop}, beginning with the tail {@code from}. */
  public abstract int repeat(int kind, int items, int from, int sp);

  /** Whether a value is a lambda expression or a code piece. */
  public abstract boolean isFunction(int value);

  /** Signals an error of the innermost function's own text. Throw the result. */
  public abstract Unwind error(Known handler, int what, int sp);

  /**
   * For whoever has caught a {@link Detour} from a form that it began at {@code sp}. If the
   * debugger is resuming an error of that form, returns the form's value; else {@code Word.SIGNAL}.
   */
  public abstract int recover(int sp);

  /**
   * For a call that an exit is leaving. If the debugger has aimed the exit at this frame, returns
   * the call's value; else {@code Word.SIGNAL}.
   */
  public abstract int leaveCall(int frame);
}
