package utilisp.core.list;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** A stable merge sort that relinks a private copy of the list. */
@Chapter("Mapping and sorting")
public final class Sorting {
  private final Vm vm;
  private final Heap heap;
  private final Root before;
  private final Root unsorted;

  private Sorting(Vm vm, Root before, Root unsorted) {
    this.vm = vm;
    this.heap = vm.heap;
    this.before = before;
    this.unsorted = unsorted;
  }

  @Builtin(
      name = "sort",
      args = "list fn",
      help = "A new list in the order of (fn a b), which says that a goes before b.")
  public static int sort(Vm vm, int list, int function) {
    if (!vm.heap.isCons(list)) {
      return list;
    }
    int length = Word.fixnumValue(Lists.length(vm, list));
    try (RootScope scope = vm.openScope()) {
      Root before = scope.hold(function);
      Root copy = scope.hold(Lists.nreverse(vm, Lists.reverse(vm, list)));
      return new Sorting(vm, before, copy).take(length);
    }
  }

  /** Takes so many conses off the unsorted list, and returns them in order. */
  private int take(int count) {
    if (count == 1) {
      int cell = unsorted.get();
      unsorted.set(heap.cdr(cell));
      heap.setFreshCdr(cell, Word.NIL);
      return cell;
    }
    try (RootScope scope = heap.openScope()) {
      Root left = scope.hold(take(count / 2));
      Root right = scope.hold(take(count - count / 2));
      Root first = scope.hold(popLeast(left, right));
      Root last = scope.hold(first.get());
      while (left.get() != Word.NIL && right.get() != Word.NIL) {
        int cell = popLeast(left, right);
        heap.setFreshCdr(last.get(), cell);
        last.set(cell);
      }
      heap.setFreshCdr(last.get(), left.get() == Word.NIL ? right.get() : left.get());
      return first.get();
    }
  }

  /** Takes the first cons off one of two runs; off the left one in a tie. */
  private int popLeast(Root left, Root right) {
    int verdict = vm.call(before.get(), heap.car(right.get()), heap.car(left.get()));
    Root run = verdict == Word.NIL ? left : right;
    int cell = run.get();
    run.set(heap.cdr(cell));
    return cell;
  }
}
