package utilisp.core.object;

import java.util.Arrays;
import utilisp.core.list.Equality;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;
import utilisp.gc.table.Equivalence;
import utilisp.gc.table.KeyHash;

/**
 * {@code equal}, with a hash that tells apart all that it does. The function {@code hash} cannot
 * serve: it gives 0 for every object without a name or a value.
 */
public final class EqualKeys implements Equivalence {
  private static final int CONS_MARK = Word.OBJECT_TAG;
  private static final int QUEUE_WORDS = 256;

  private final Vm vm;
  private final Heap heap;
  private final int[] smallQueue = new int[QUEUE_WORDS];

  public EqualKeys(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  @Override
  public boolean same(int first, int second) {
    return Equality.equal(vm, first, second);
  }

  /** Breadth first, so that one huge or circular part does not hide the others. */
  @Override
  public void digest(int key, KeyHash hash) {
    int[] queue = smallQueue;
    queue[0] = key;
    for (int next = 0, end = 1; next < end && hash.takeStep(); next++) {
      int part = queue[next];
      if (heap.isCons(part)) {
        if (end + 2 > queue.length) {
          queue = Arrays.copyOf(queue, 2 * queue.length);
        }
        queue[end++] = heap.car(part);
        queue[end++] = heap.cdr(part);
        hash.addBits(CONS_MARK);
      } else {
        digestAtom(part, hash);
      }
    }
  }

  private void digestAtom(int atom, KeyHash hash) {
    switch (heap.kindOf(atom)) {
      case STRING, BIGNUM -> hash.addPayload(atom);
      case FLONUM -> {
        // Adding zero turns -0.0 into the 0.0 that it equals.
        long bits = Double.doubleToLongBits(Boxes.flonumValue(heap, atom) + 0.0);
        hash.addBits((int) bits);
        hash.addBits((int) (bits >>> Integer.SIZE));
      }
      case VECTOR -> {
        int length = heap.vectorLength(atom);
        hash.addBits(length);
        for (int i = 0; i < length && hash.takeStep(); i++) {
          hash.addIdentity(heap.element(atom, i));
        }
      }
      default -> hash.addIdentity(atom);
    }
  }
}
