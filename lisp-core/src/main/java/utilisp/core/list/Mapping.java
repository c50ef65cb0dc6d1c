package utilisp.core.list;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Calls a function along a list. Each cdr is taken after the call, which may lengthen the list. */
@Chapter("Mapping and sorting")
public final class Mapping {
  /** What the function is given. */
  private enum Over {
    ELEMENTS,
    TAILS
  }

  /** What becomes of its values. */
  private enum Keep {
    NOTHING,
    VALUES,
    ACCEPTED_ELEMENTS
  }

  private Mapping() {}

  @Builtin(name = "mapc", args = "list fn", help = "Calls fn on each element; returns the list.")
  public static int mapc(Vm vm, int list, int function) {
    return walk(vm, list, function, Over.ELEMENTS, Keep.NOTHING);
  }

  @Builtin(
      name = "map",
      args = "list fn",
      help = "Calls fn on the list and each of its tails; returns the list.")
  public static int map(Vm vm, int list, int function) {
    return walk(vm, list, function, Over.TAILS, Keep.NOTHING);
  }

  @Builtin(name = "mapcar", args = "list fn", help = "A list of the values of fn for each element.")
  public static int mapcar(Vm vm, int list, int function) {
    return walk(vm, list, function, Over.ELEMENTS, Keep.VALUES);
  }

  @Builtin(name = "maplist", args = "list fn", help = "A list of the values of fn for each tail.")
  public static int maplist(Vm vm, int list, int function) {
    return walk(vm, list, function, Over.TAILS, Keep.VALUES);
  }

  @Builtin(
      name = "mapcan",
      args = "list fn",
      help = "The values of fn for each element, joined by nconc.")
  public static int mapcan(Vm vm, int list, int function) {
    return joinAll(vm, mapcar(vm, list, function));
  }

  @Builtin(
      name = "mapcon",
      args = "list fn",
      help = "The values of fn for each tail, joined by nconc.")
  public static int mapcon(Vm vm, int list, int function) {
    return joinAll(vm, maplist(vm, list, function));
  }

  @Builtin(
      name = "filter",
      args = "list fn",
      help = "A new list of the elements for which fn is true.")
  public static int filter(Vm vm, int list, int function) {
    return walk(vm, list, function, Over.ELEMENTS, Keep.ACCEPTED_ELEMENTS);
  }

  private static int walk(Vm vm, int list, int function, Over over, Keep keep) {
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      Root whole = scope.hold(keep == Keep.NOTHING ? list : Word.NIL);
      Root called = scope.hold(function);
      ListBuilder kept = new ListBuilder(heap, scope);
      for (Root rest = scope.hold(list); heap.isCons(rest.get()); rest.set(heap.cdr(rest.get()))) {
        int value =
            vm.tryCall(called.get(), over == Over.TAILS ? rest.get() : heap.car(rest.get()));
        if (value == Word.SIGNAL) {
          return value;
        }
        if (keep == Keep.VALUES) {
          kept.add(value);
        } else if (keep == Keep.ACCEPTED_ELEMENTS && value != Word.NIL) {
          kept.add(heap.car(rest.get()));
        }
      }
      return keep == Keep.NOTHING ? whole.get() : kept.list();
    }
  }

  /** {@code nconc} of the elements of a list, which is used up. {@code Word.SIGNAL} passes. */
  public static int joinAll(Vm vm, int lists) {
    if (lists == Word.SIGNAL || lists == Word.NIL) {
      return lists;
    }
    Heap heap = vm.heap;
    int rest = Lists.nreverse(vm, lists);
    int joined = heap.car(rest);
    for (rest = heap.cdr(rest); rest != Word.NIL; rest = heap.cdr(rest)) {
      joined = Lists.join(vm, heap.car(rest), joined);
    }
    return joined;
  }

  @Builtin(name = "every", args = "list fn", help = "Whether fn is true of every element.")
  public static int every(Vm vm, int list, int function) {
    int failure = firstTail(vm, list, function, false);
    return failure == Word.SIGNAL ? failure : Word.bool(failure == Word.NIL);
  }

  @Builtin(
      name = "some",
      args = "list fn",
      help = "The tail that starts with the first element for which fn is true, or nil.")
  public static int some(Vm vm, int list, int function) {
    return firstTail(vm, list, function, true);
  }

  private static int firstTail(Vm vm, int list, int function, boolean wanted) {
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      Root test = scope.hold(function);
      for (Root rest = scope.hold(list); heap.isCons(rest.get()); rest.set(heap.cdr(rest.get()))) {
        int verdict = vm.tryCall(test.get(), heap.car(rest.get()));
        if (verdict == Word.SIGNAL) {
          return verdict;
        }
        if ((verdict != Word.NIL) == wanted) {
          return rest.get();
        }
      }
      return Word.NIL;
    }
  }
}
