package utilisp.core.list;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.DirectCalls;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** A stable merge sort that relinks a private copy of the list. */
@Chapter("Mapping and sorting")
public final class Sorting {
  // The cells of one merge: what is left of the two runs, and the ends of the merged list.
  private static final int LEFT = 0;
  private static final int RIGHT = 1;
  private static final int FIRST = 2;
  private static final int LAST = 3;
  private static final int MERGE_WORDS = 4;

  private final Vm vm;
  private final Heap heap;
  private final Root before;
  private final Root unsorted;
  private final @Nullable DirectCalls direct;

  private Sorting(Vm vm, Root before, Root unsorted) {
    this.vm = vm;
    this.heap = vm.heap;
    this.before = before;
    this.unsorted = unsorted;
    this.direct = vm.parts.get(DirectCalls.class);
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
    int runs = heap.push(take(count / 2));
    heap.push(take(count - count / 2));
    heap.push(Word.NIL);
    heap.push(Word.NIL);
    int merged = merge(runs);
    vm.roots.top = runs;
    return merged;
  }

  /** Merges the two runs in the cells from here on; takes from the left one in a tie. */
  private int merge(int runs) {
    int[] stack = vm.roots.stack;
    do {
      int verdict =
          compare(heap.car(stack[runs + RIGHT]), heap.car(stack[runs + LEFT]), runs + MERGE_WORDS);
      stack = vm.roots.stack;
      int run = runs + (verdict == Word.NIL ? LEFT : RIGHT);
      int cell = stack[run];
      stack[run] = heap.cdr(cell);
      if (stack[runs + LAST] == Word.NIL) {
        stack[runs + FIRST] = cell;
      } else {
        heap.setFreshCdr(stack[runs + LAST], cell);
      }
      stack[runs + LAST] = cell;
    } while (stack[runs + LEFT] != Word.NIL && stack[runs + RIGHT] != Word.NIL);
    heap.setFreshCdr(
        stack[runs + LAST], stack[runs + (stack[runs + LEFT] == Word.NIL ? RIGHT : LEFT)]);
    return stack[runs + FIRST];
  }

  private int compare(int a, int b, int sp) {
    if (direct == null) {
      return vm.call(before.get(), a, b);
    }
    int verdict = vm.orUnwind(direct.call(sp, before.get(), a, b));
    vm.roots.top = sp;
    return verdict;
  }
}
