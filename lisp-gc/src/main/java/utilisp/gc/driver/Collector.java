package utilisp.gc.driver;

import java.util.List;
import utilisp.gc.HeapOwner;
import utilisp.gc.Kind;
import utilisp.gc.PauseKind;
import utilisp.gc.Word;

/**
 * What the {@link PauseDriver} asks of a collector on either heap. A full collection is:
 *
 * <ol>
 *   <li>{@link #trace}, which finds what is live;
 *   <li>growth, if {@link #occupiedWords} call for it. The array gets longer, and no address
 *       changes;
 *   <li>{@link #reclaim}, which makes the rest of the array ready for allocation.
 * </ol>
 *
 * A collector reports each pass to the heap's monitor, under the name that its paper gives it.
 */
public interface Collector extends HeapOwner {
  /** What {@link #take} returns when a pause must come first. */
  int NO_ROOM = -1;

  /** The address of room for an object, or {@link #NO_ROOM}. It leaves the headroom alone. */
  int take(Kind kind, int words);

  /** Marks or copies all that is reachable, and settles the weak objects. */
  void trace(Request request);

  /**
   * The smallest heap for what the trace found and the object that waits: twice their size, for a
   * collector with two half-spaces.
   */
  long occupiedWords(Request request);

  /**
   * Enlarges any table that has an entry for each address. The heap may yet stay smaller.
   *
   * @throws OutOfMemoryError if the JVM has no room, and then the heap does not grow so far
   */
  default void prepareToGrow(int heapWords) {}

  /** What growth must carry over besides {@code nil} and {@code t}, in address order. */
  default List<HeapSpan> spansToKeep() {
    return List.of(new HeapSpan(Word.FIXED_WORDS, heap().memory().length));
  }

  /** Ends a full collection. The request has an object only if that is now to be made. */
  void reclaim(Request request);

  /** The kind of pause that is due. If a lesser one makes no room, a full one follows. */
  default PauseKind pauseFor(Request request) {
    return PauseKind.FULL;
  }

  /** The work of a pause that {@link #pauseFor} has said is not a full one. */
  default void step(Request request) {
    throw new IllegalStateException("this collector has only full collections");
  }
}
