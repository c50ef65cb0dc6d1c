package utilisp.core.eval;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.NativeFunction;

/** What the interpreter asks of a compiler that works unasked. */
public interface HotCode {
  /**
   * Counts a call of the lambda expression in a frame (see {@link Interpreter#apply}), and returns
   * code that means the same, if it has any. It may move every object.
   */
  @Nullable NativeFunction forCall(int frame, int count);

  /** Grows with the work that the interpreter does. */
  long clock();

  /** Counts a turn of a loop that began at that time, and says whether to ask {@link #runLoop}. */
  boolean isLoopHot(long began, int sp);

  /**
   * Takes over the {@code loop} or {@code prog} whose target is at {@code target}, from the items
   * in the cell above the target on. Returns {@code Word.ABSENT} if the interpreter is to go on
   * from the items that are then in that cell, and otherwise {@code Word.SIGNAL}: an exit to that
   * target, or beyond it.
   */
  int runLoop(int target, int kind);

  /** Leaves all calls to the interpreter, also those in progress, until it next asks for code. */
  void throwAllAway();
}
