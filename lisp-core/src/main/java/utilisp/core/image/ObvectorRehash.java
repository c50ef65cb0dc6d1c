package utilisp.core.image;

import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Recognises obvectors, and files their symbols anew if the hash of names has changed.
 *
 * <p>Their lists may be circular or shared, so one instance takes only so many steps in all.
 */
final class ObvectorRehash {
  /** From {@link #count}, for a vector that is not made of lists of symbols. */
  static final int MALFORMED = -1;

  /** A vector passes for an obvector if chance would file its symbols right less often than so. */
  private static final double ODDS = 100;

  private static final int CONS_BYTES = 2 * Word.BYTES;
  private static final int STEPS_PER_CONS = 4;

  private final Vm vm;
  private final Heap heap;
  private long stepsLeft;
  private boolean misfiled;

  ObvectorRehash(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.stepsLeft = heap.usedBytes() / CONS_BYTES * STEPS_PER_CONS;
  }

  boolean looksLikeObvector(int vector) {
    int count = survey(vector, true);
    return count > 0 && Math.pow(heap.vectorLength(vector), count) > ODDS;
  }

  /** The number of symbols in a vector's lists, or {@link #MALFORMED}. */
  int count(int vector) {
    return survey(vector, false);
  }

  /** Leaves alone a vector that is malformed or in order. May allocate. */
  void refile(int vector) {
    if (count(vector) == MALFORMED || !misfiled) {
      return;
    }
    try (RootScope scope = heap.openScope()) {
      Root table = scope.hold(vector);
      Root rest = scope.hold(Word.NIL);
      int reversed = Word.NIL;
      for (int i = 0; i < heap.vectorLength(table.get()); i++) {
        rest.set(heap.element(table.get(), i));
        heap.setElement(table.get(), i, Word.NIL);
        for (; heap.isCons(rest.get()); rest.set(heap.cdr(rest.get()))) {
          reversed = heap.cons(heap.car(rest.get()), reversed);
        }
      }
      while (reversed != Word.NIL) {
        int cell = reversed;
        int index = placeOf(heap.car(cell), table.get());
        reversed = heap.cdr(cell);
        heap.setCdr(cell, heap.element(table.get(), index));
        heap.setElement(table.get(), index, cell);
      }
    }
  }

  private int survey(int vector, boolean mustBeFiled) {
    misfiled = false;
    int length = heap.vectorLength(vector);
    int count = 0;
    for (int i = 0; i < length; i++) {
      int list = heap.element(vector, i);
      for (; heap.isCons(list); list = heap.cdr(list), count++) {
        if (--stepsLeft < 0 || !heap.isSymbol(heap.car(list))) {
          return MALFORMED;
        }
        misfiled |= placeOf(heap.car(list), vector) != i;
        if (mustBeFiled && misfiled) {
          return MALFORMED;
        }
      }
      if (mustBeFiled && list != Word.NIL) {
        return MALFORMED;
      }
    }
    return length == 0 ? MALFORMED : count;
  }

  private int placeOf(int symbol, int vector) {
    return vm.symbols.indexOf(heap.name(symbol), vector);
  }
}
