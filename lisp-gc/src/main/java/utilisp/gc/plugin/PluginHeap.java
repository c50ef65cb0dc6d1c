package utilisp.gc.plugin;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * The heap as a plug-in sees it: words with addresses from {@link #start} up to {@link #end}, each
 * either free or part of an object. An <em>object</em> goes by the address of its first word. A
 * <em>slot</em> is a number that stands for a root, or for a field of an object where it now lies.
 *
 * <p>Plug-ins use this interface and do not implement it, so a later release may add methods.
 */
public interface PluginHeap {
  /** No object. */
  int NONE = 0;

  // Words and objects

  int start();

  /** One past the last address. */
  int end();

  /** The first object that begins at or above an address, or else {@link #end}. */
  int objectFrom(int address);

  /** The first free word at or above an address, or else {@link #end}. */
  int freeFrom(int address);

  /** The words that an object takes up. */
  int sizeOf(int object);

  /**
   * Whether the slots of other objects are found by reading this one. A collector that sets slots
   * to addresses where the objects have yet to arrive must do the meta-objects' last.
   */
  boolean isMeta(int object);

  /** Every object has a mark bit for the collector. A new object's is clear. */
  boolean isMarked(int object);

  void setMarked(int object, boolean marked);

  // Pointers. The methods that give slots give only those that point to an object.

  /** Gives the roots that keep objects alive. */
  void forEachRoot(IntConsumer action);

  /**
   * Gives the other roots. A collector that moves objects after {@link #traceWeak} updates them.
   */
  void forEachWeakRoot(IntConsumer action);

  /**
   * Gives the slots by which an object keeps others alive. A trace must call it for every object
   * that it reaches, or for the copy: that is how the heap learns which weak objects live.
   */
  void scan(int object, IntConsumer action);

  /** Gives all of an object's slots, the weak ones too, and has no other effect. */
  void forEachSlot(int object, IntConsumer action);

  /** The object that a slot points to, or {@link #NONE}. */
  int target(int slot);

  /** Points a slot to the new address of its target. */
  void setTarget(int slot, int address);

  /**
   * Ends a trace, once all that the roots lead to has been scanned. It traces what ephemerons and
   * finalizers keep alive, and then clears or updates every weak pointer. Both functions may be
   * given an object that is reached, or a copy.
   *
   * @param isReached whether the trace has marked or copied an object, or it is a copy
   * @param trace reaches and scans an object and all that it leads to, and returns its new address
   */
  void traceWeak(IntPredicate isReached, IntUnaryOperator trace);

  // Moving and freeing. These and traceWeak are for pauses: not for allocate or the hooks.

  /** Moves an object to words that are free or its own, and frees the rest. No slot changes. */
  void move(int object, int to);

  /** Copies an object to free words. The old one stays until it is freed, and knows its copy. */
  void copy(int object, int to);

  /** The copy that was made of an object, or {@link #NONE}. */
  int copyOf(int object);

  /** Frees all objects in {@code [from, to)}. None may lie across either end. */
  void free(int from, int to);

  // Reports, which gc-explain, the log and a replay show. They too are for pauses.

  /** Says that a pass of this pause is over, and handled {@code count} of {@code unit}. */
  void passEnded(String name, long count, String unit);

  /** The same for a pass that walked the heap object by object. */
  void scanEnded(String name, long count, String unit);
}
