package utilisp.core.list;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Finds and removes elements of lists. */
@Chapter("Lists")
public final class Searching {
  /** A count of removals that is never reached. */
  private static final int ALL = -1;

  private Searching() {}

  @Builtin(
      name = "memq",
      args = "x list",
      help = "The tail that starts with the first element eq to x, or nil.",
      pure = true)
  public static int memq(Vm vm, int x, int list) {
    for (; vm.heap.isCons(list); list = Lists.next(vm, list)) {
      if (vm.heap.car(list) == x) {
        return list;
      }
    }
    return Word.NIL;
  }

  @Builtin(
      name = "member",
      args = "x list",
      help = "The tail that starts with the first element equal to x, or nil.",
      readsOnly = true)
  public static int member(Vm vm, int x, int list) {
    for (; vm.heap.isCons(list); list = Lists.next(vm, list)) {
      if (Equality.equal(vm, x, vm.heap.car(list))) {
        return list;
      }
    }
    return Word.NIL;
  }

  @Builtin(
      name = "mem",
      args = "fn x list",
      help = "The first tail for which (fn x element) is true, or nil.")
  public static int mem(Vm vm, int function, int x, int list) {
    return find(vm, function, x, list, false);
  }

  @Builtin(
      name = "assq",
      args = "x alist",
      help = "The first pair whose car is eq to x, or nil.",
      pure = true)
  public static int assq(Vm vm, int x, int list) {
    for (; vm.heap.isCons(list); list = Lists.next(vm, list)) {
      int pair = vm.heap.car(list);
      if (Accessors.car(vm, pair) == x) {
        return pair;
      }
    }
    return Word.NIL;
  }

  @Builtin(
      name = "assoc",
      args = "x alist",
      help = "The first pair whose car is equal to x, or nil.",
      readsOnly = true)
  public static int assoc(Vm vm, int x, int list) {
    for (; vm.heap.isCons(list); list = Lists.next(vm, list)) {
      int pair = vm.heap.car(list);
      if (Equality.equal(vm, x, Accessors.car(vm, pair))) {
        return pair;
      }
    }
    return Word.NIL;
  }

  @Builtin(
      name = "ass",
      args = "fn x alist",
      help = "The first pair for which (fn x (car pair)) is true, or nil.")
  public static int ass(Vm vm, int function, int x, int list) {
    return find(vm, function, x, list, true);
  }

  private static int find(Vm vm, int function, int x, int list, boolean pairs) {
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      Root test = scope.hold(function);
      Root sought = scope.hold(x);
      Root element = scope.hold(Word.NIL);
      for (Root rest = scope.hold(list); heap.isCons(rest.get()); rest.set(heap.cdr(rest.get()))) {
        element.set(heap.car(rest.get()));
        int key = pairs ? Accessors.car(vm, element.get()) : element.get();
        int verdict = vm.tryCall(test.get(), sought.get(), key);
        if (verdict == Word.SIGNAL) {
          return verdict;
        }
        if (verdict != Word.NIL) {
          return pairs ? element.get() : rest.get();
        }
      }
      return Word.NIL;
    }
  }

  @Builtin(
      name = "delq",
      args = "x list [n]",
      help = "Unlinks all, or the first n, elements eq to x; what is left.")
  public static int delq(Vm vm, int x, int list, int n) {
    Heap heap = vm.heap;
    long left = vm.check.fixnum(n, ALL);
    for (; left != 0 && heap.isCons(list) && heap.car(list) == x; left--) {
      list = Lists.next(vm, list);
    }
    for (int kept = list; left != 0 && heap.isCons(kept); ) {
      int rest = Lists.next(vm, kept);
      if (heap.isCons(rest) && heap.car(rest) == x) {
        heap.setCdr(kept, heap.cdr(rest));
        left--;
      } else {
        kept = rest;
      }
    }
    return list;
  }

  @Builtin(
      name = "remq",
      args = "x list [n]",
      help = "A new list without all, or the first n, elements eq to x.",
      pure = true)
  public static int remq(Vm vm, int x, int list, int n) {
    Heap heap = vm.heap;
    long left = vm.check.fixnum(n, ALL);
    try (RootScope scope = heap.openScope()) {
      Root unwanted = scope.hold(x);
      Root rest = scope.hold(list);
      ListBuilder kept = new ListBuilder(heap, scope);
      for (; heap.isCons(rest.get()); rest.set(Lists.next(vm, rest.get()))) {
        if (left != 0 && heap.car(rest.get()) == unwanted.get()) {
          left--;
        } else {
          kept.add(heap.car(rest.get()));
        }
      }
      return kept.endWith(rest.get());
    }
  }
}
