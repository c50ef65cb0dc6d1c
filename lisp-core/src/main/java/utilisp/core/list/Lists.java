package utilisp.core.list;

import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Makes, measures and joins lists. A list ends at its first atom, whichever that is. */
@Chapter("Lists")
public final class Lists {
  private Lists() {}

  @Builtin(name = "cons", args = "a b", help = "A new cons, (a . b).", pure = true)
  public static int cons(Vm vm, int a, int b) {
    return vm.heap.cons(a, b);
  }

  @Builtin(name = "xcons", args = "b a", help = "A new cons, (a . b).", pure = true)
  public static int xcons(Vm vm, int b, int a) {
    return vm.heap.cons(a, b);
  }

  @Builtin(name = "ncons", args = "a", help = "A new list of one element.", pure = true)
  public static int ncons(Vm vm, int a) {
    return vm.heap.cons(a, Word.NIL);
  }

  @Builtin(
      name = "rplaca",
      args = "cell x",
      help = "Makes x the car of the cons; returns the cons.")
  public static int rplaca(Vm vm, int cell, int x) {
    vm.heap.setCar(vm.check.cons(cell), x);
    return cell;
  }

  @Builtin(
      name = "rplacd",
      args = "cell x",
      help = "Makes x the cdr of the cons; returns the cons.")
  public static int rplacd(Vm vm, int cell, int x) {
    vm.heap.setCdr(vm.check.cons(cell), x);
    return cell;
  }

  @Builtin(name = "nthcdr", args = "n list", help = "The cdr taken n times.", pure = true)
  public static int nthcdr(Vm vm, int n, int list) {
    for (int left = vm.check.count(n); left > 0; left--) {
      list = Accessors.cdr(vm, list);
    }
    return list;
  }

  @Builtin(
      name = "nth",
      args = "n list",
      help = "Element n, counted from 0; an error past the end.",
      pure = true)
  public static int nth(Vm vm, int n, int list) {
    return Accessors.car(vm, nthcdr(vm, n, list));
  }

  @Builtin(name = "last", args = "list", help = "The final cons.", pure = true)
  public static int last(Vm vm, int list) {
    Heap heap = vm.heap;
    for (int rest = Accessors.cdr(vm, list); heap.isCons(rest); rest = next(vm, rest)) {
      list = rest;
    }
    return list;
  }

  @Builtin(
      name = "length",
      args = "list",
      help = "The number of conses; 0 for any atom.",
      pure = true)
  public static int length(Vm vm, int list) {
    int length = 0;
    for (; vm.heap.isCons(list); list = next(vm, list)) {
      length++;
    }
    return Word.fixnum(length);
  }

  /** The cdr of a cons, for a walk that a cycle would make endless: it answers an interrupt. */
  public static int next(Vm vm, int cons) {
    vm.safePoints.checkInterrupt();
    return vm.heap.cdr(cons);
  }

  @Builtin(name = "list", args = "x...", help = "A new list of the arguments.", pure = true)
  public static int list(Vm vm, Args args) {
    return consOnto(vm.heap, args, args.count(), Word.NIL);
  }

  @Builtin(
      name = "list*",
      args = "x more...",
      help = "Like list, but the last argument is the final cdr.",
      pure = true)
  public static int listStar(Vm vm, Args args) {
    int last = args.count() - 1;
    return consOnto(vm.heap, args, last, args.get(last));
  }

  private static int consOnto(Heap heap, Args args, int count, int tail) {
    for (int i = count - 1; i >= 0; i--) {
      tail = heap.cons(args.get(i), tail);
    }
    return tail;
  }

  @Builtin(
      name = "append",
      args = "list...",
      help = "Copies of the lists, joined and ending in the last one itself.",
      pure = true)
  public static int append(Vm vm, Args args) {
    int last = args.count() - 1;
    if (last < 0) {
      return Word.NIL;
    }
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      ListBuilder joined = new ListBuilder(heap, scope);
      for (int i = 0; i < last; i++) {
        for (; heap.isCons(args.get(i)); args.set(i, next(vm, args.get(i)))) {
          joined.add(heap.car(args.get(i)));
        }
      }
      return joined.endWith(args.get(last));
    }
  }

  @Builtin(
      name = "nconc",
      args = "list...",
      help = "Joins the lists by overwriting their final cdrs.")
  public static int nconc(Vm vm, Args args) {
    int joined = args.count() == 0 ? Word.NIL : args.get(args.count() - 1);
    for (int i = args.count() - 2; i >= 0; i--) {
      joined = join(vm, args.get(i), joined);
    }
    return joined;
  }

  /** {@code nconc} of two. */
  static int join(Vm vm, int list, int tail) {
    if (!vm.heap.isCons(list)) {
      return tail;
    }
    vm.heap.setCdr(last(vm, list), tail);
    return list;
  }

  @Builtin(
      name = "reverse",
      args = "list",
      help = "A new list of the elements, last first.",
      pure = true)
  public static int reverse(Vm vm, int list) {
    Heap heap = vm.heap;
    if (!heap.isCons(list)) {
      return list;
    }
    try (RootScope scope = heap.openScope()) {
      int reversed = Word.NIL;
      for (Root rest = scope.hold(list); heap.isCons(rest.get()); rest.set(next(vm, rest.get()))) {
        reversed = heap.cons(heap.car(rest.get()), reversed);
      }
      return reversed;
    }
  }

  @Builtin(name = "nreverse", args = "list", help = "Reverses the list by turning its cdrs round.")
  public static int nreverse(Vm vm, int list) {
    Heap heap = vm.heap;
    int reversed = heap.isCons(list) ? Word.NIL : list;
    while (heap.isCons(list)) {
      int rest = heap.cdr(list);
      heap.setCdr(list, reversed);
      reversed = list;
      list = rest;
    }
    return reversed;
  }

  /** Whether a value's cdrs lead to {@code nil}, rather than to another atom or round a cycle. */
  public static boolean isProper(Heap heap, int list) {
    int behind = list;
    int rest = list;
    for (boolean even = false; heap.isCons(rest); even = !even) {
      rest = heap.cdr(rest);
      behind = even ? heap.cdr(behind) : behind;
      if (rest == behind) {
        return false;
      }
    }
    return rest == Word.NIL;
  }
}
