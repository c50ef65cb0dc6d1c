package utilisp.api;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/** The root cells behind {@link Value}s. Only {@link Slot} may be used off the Lisp's thread. */
final class Handles {
  private static final int BLOCK = Roots.MAX_BLOCK_WORDS;

  /** A handle's claim on a cell. It enters the queue when the handle is closed or is garbage. */
  static final class Slot extends PhantomReference<Value> {
    private final int index;
    private volatile boolean released;

    private Slot(Value value, ReferenceQueue<Value> queue, int index) {
      super(value, queue);
      this.index = index;
    }

    void release() {
      released = true;
      enqueue();
    }

    boolean isReleased() {
      return released;
    }
  }

  private final Roots roots;
  private final List<int[]> blocks = new ArrayList<>();
  private final ReferenceQueue<Value> queue = new ReferenceQueue<>();
  private final Deque<Integer> free = new ArrayDeque<>();

  /** Java queues only those references that are themselves reachable. */
  private final List<@Nullable Slot> slots = new ArrayList<>();

  Handles(Roots roots) {
    this.roots = roots;
  }

  /** Moves nothing in the heap. */
  Slot newSlot(Value value, int word) {
    if (free.isEmpty()) {
      if (slots.size() % BLOCK == 0) {
        blocks.add(roots.newBlock("values held by Java", BLOCK).words);
      }
      free.push(slots.size());
      slots.add(null);
    }
    Slot slot = new Slot(value, queue, free.pop());
    slots.set(slot.index, slot);
    set(slot.index, word);
    return slot;
  }

  int word(Slot slot) {
    if (slot.released) {
      throw new IllegalStateException(
          "this value is closed; to keep the argument of a host function, call retain()");
    }
    return blocks.get(slot.index / BLOCK)[slot.index % BLOCK];
  }

  /** Empties the cells of the handles that are gone. */
  void sweep() {
    for (Reference<?> gone = queue.poll(); gone != null; gone = queue.poll()) {
      int index = ((Slot) gone).index;
      set(index, Word.NIL);
      slots.set(index, null);
      free.push(index);
    }
  }

  private void set(int index, int word) {
    blocks.get(index / BLOCK)[index % BLOCK] = word;
  }
}
