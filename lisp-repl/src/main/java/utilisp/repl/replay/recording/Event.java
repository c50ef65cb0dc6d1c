package utilisp.repl.replay.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a recording. A <em>place</em> is a word address, or the complement of a root cell's
 * number. A stack has the innermost call first.
 */
public sealed interface Event {
  /** No place at all. */
  int NO_PLACE = Integer.MIN_VALUE;

  /**
   * One word is written. Those of a block operation share one stack object.
   *
   * @param origin where the word had just been read, or {@link #NO_PLACE}
   */
  record Write(int place, int old, int word, int origin, List<Frame> stack) implements Event {}

  /** The code has reached a line of the {@link Watchlist}. */
  record Note(List<Frame> stack) implements Event {}

  /** The heap is now a larger array; the writes turn the old one, padded with zeros, into it. */
  record Growth(int words, List<Write> writes) implements Event {}

  /** A pause begins, of a kind such as {@code full}. */
  record PauseStart(String kind, Census census) implements Event {}

  /** What follows belongs to this pass. */
  record PassStart(String name) implements Event {}

  /** The heap is sound again. */
  record PauseEnd(Census census) implements Event {}

  /** The program begins an operation, which a fuzz case also gives as Lisp. */
  record OperationStart(@Nullable String text) implements Event {}

  /** The heap after an operation of the program. */
  record OperationEnd(Census census) implements Event {}

  /**
   * The last event of a run that failed.
   *
   * @param address of the broken word; negative if there is none
   * @param stack where the collector crashed, if it did
   */
  record Fault(String report, int address, List<Frame> stack) implements Event {}
}
