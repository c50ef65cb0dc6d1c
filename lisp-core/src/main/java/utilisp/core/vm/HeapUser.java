package utilisp.core.vm;

import utilisp.gc.Heap;

/**
 * A part of a Lisp that keeps the heap in a field, and lives as long as the Lisp does.
 *
 * <p>{@code gc-use} replaces the heap between two top-level forms. Roots, side tables and listeners
 * carry over as in any collection, but a saved {@link Heap} does not. So whatever outlives a
 * top-level form either says {@code vm.heap} each time or extends this class.
 */
public abstract class HeapUser {
  /** Always the same as {@link Vm#heap}. */
  public Heap heap;

  @SuppressWarnings("this-escape") // A user is called only when the heap is replaced.
  protected HeapUser(Vm vm) {
    heap = vm.heap;
    vm.moves.addUser(this);
  }

  /** Drops what cannot be carried to another heap. The move may yet fail. */
  protected void heapChanging() {}

  /** Forgets addresses: the new heap's {@link Heap#moveEpoch} may equal one that was saved. */
  protected void heapChanged() {}
}
