package utilisp.gc;

import java.util.List;
import java.util.function.IntConsumer;

/**
 * A heap as verifiers and pictures see it. Valid between pauses. No method has a barrier or changes
 * anything, so in the middle of an incremental cycle a slot may still point into from-space: pass
 * what is read from {@link #memory} through {@link #resolve}.
 */
public interface HeapView {
  /** The array itself; another may take its place at a collection. */
  int[] memory();

  /** In address order. They cover the whole array but for the fixed words at its bottom. */
  List<Region> regions();

  /**
   * Gives a pointer to each object, reachable or not: {@code nil} and {@code t} first, and neither
   * free space nor the old copy of an object that has moved.
   */
  void forEachObject(IntConsumer action);

  /** The type of a value. */
  Kind kindOf(int value);

  /** The pointer to the object that a pointer leads into: its vector, for an interior pointer. */
  int objectOf(int pointer);

  /** The present pointer to an object, which differs only for one that has just been copied. */
  default int resolve(int pointer) {
    return pointer;
  }

  /** Whether an incremental cycle is under way, so that a read or a store may copy or mark. */
  default boolean isMidCycle() {
    return false;
  }

  /** The words that an object takes up from its address on, header and padding included. */
  int sizeInWords(int object);

  /** Gives the address of each slot of an object, the weak ones too. */
  void forEachSlot(int object, IntConsumer action);

  /**
   * Checks what only this heap and its collector know: that every header is sound and that no
   * collector bit is left set, and the free lists. The verifier calls it first, so that it can then
   * trust the other methods.
   */
  void checkStructure(Faults faults);

  /** Checks what the collector's barriers promise. The verifier calls it last, on sound slots. */
  default void checkInvariants(Faults faults) {}

  /** Where the checks report. */
  interface Faults {
    /** Returns the exception to throw for a broken word. */
    RuntimeException at(int address, String problem);
  }
}
