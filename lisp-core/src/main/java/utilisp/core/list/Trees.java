package utilisp.core.list;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Copies conses at every depth, without recursion. */
@Chapter("Lists")
public final class Trees {
  private final Heap heap;
  private final Root replacement;
  private final Root old;

  private Trees(Heap heap, RootScope scope, int replacement, int old) {
    this.heap = heap;
    this.replacement = scope.hold(replacement);
    this.old = scope.hold(old);
  }

  @Builtin(
      name = "copy",
      args = "x",
      help = "New conses at every depth, with the same atoms.",
      pure = true)
  public static int copy(Vm vm, int x) {
    return subst(vm, Word.NIL, Word.NIL, x);
  }

  @Builtin(
      name = "subst",
      args = "new old x",
      help = "A copy of x with new for each part that is eq to old.",
      pure = true)
  public static int subst(Vm vm, int replacement, int old, int x) {
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      Trees copier = new Trees(heap, scope, replacement, old);
      Root whole = scope.hold(Word.NIL);
      Root cell = scope.hold(Word.NIL);
      int base = heap.roots.top;
      whole.set(copier.begin(x));
      // Above base lie the new conses whose halves are still those of the original.
      while (heap.roots.top > base) {
        vm.safePoints.checkInterrupt();
        cell.set(heap.pop());
        int cdr = copier.begin(heap.cdr(cell.get()));
        heap.setFreshCdr(cell.get(), cdr);
        int car = copier.begin(heap.car(cell.get()));
        if (car != heap.car(cell.get())) { // Most atoms stay, and this store is watched.
          heap.setCar(cell.get(), car);
        }
      }
      return whole.get();
    }
  }

  /** What stands for a part in the copy. A new cons is also pushed, to be finished later. */
  private int begin(int part) {
    if (part == old.get()) {
      return replacement.get();
    }
    if (!heap.isCons(part)) {
      return part;
    }
    int copy = heap.cons(heap.car(part), heap.cdr(part));
    heap.push(copy);
    return copy;
  }
}
