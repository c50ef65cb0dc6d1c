package utilisp.core.source;

import org.jspecify.annotations.Nullable;

/**
 * What the compiler knows of its calls in progress; it puts one into the Lisp's parts. No method
 * may allocate in the heap or push, since they also run when there is no room.
 */
public interface CompiledFrames {
  /**
   * The point that a compiled call has reached.
   *
   * @param forms those in progress, outermost first, macro calls included; one that has died is
   *     {@code Word.CLEARED}
   * @param lambda the function's source, or {@code nil} for code that has taken a loop over
   * @param lexical whether {@code compile} made the code, so that its variables are in no symbol
   * @param resumable whether it calls {@code Interpreter.recover} when the innermost form fails
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Site(int[] forms, int lambda, boolean lexical, boolean resumable) {}

  /** The site of the call whose code piece is in this cell of the root stack. */
  @Nullable Site siteOf(int frame);
}
