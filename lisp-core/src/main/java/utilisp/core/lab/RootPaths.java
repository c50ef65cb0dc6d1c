package utilisp.core.lab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Finds a shortest path to an object from the roots as a user thinks of them.
 *
 * <p>Interned symbols never die, so their values, definitions and properties are the first roots
 * tried, and no path leads through the symbol table. The stack and the system's own roots come
 * second, and the variable {@code ?}, which holds whatever was printed last, third.
 */
final class RootPaths {
  /** Of a longer property list, which may be circular, the rest is searched as a plain list. */
  private static final int MAX_PROPERTIES = 1000;

  /** A root, the object that it holds, and so on to the object sought. */
  record Path(String root, List<Integer> objects) {}

  private final Vm vm;
  private final Heap heap;
  private final Reachability trace;
  private final List<Integer> interned = new ArrayList<>();
  private final Map<Integer, Supplier<String>> rootNames = new HashMap<>();

  RootPaths(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.trace = new Reachability(heap);
    int table = vm.symbols.standard();
    for (int i = 0; i < heap.vectorLength(table); i++) {
      for (int rest = heap.element(table, i); heap.isCons(rest); rest = heap.cdr(rest)) {
        int symbol = heap.car(rest);
        if (!heap.isSymbol(symbol) || trace.hasReached(symbol)) {
          break;
        }
        trace.block(symbol);
        interned.add(symbol);
      }
    }
  }

  boolean isInterned(int x) {
    return interned.contains(x);
  }

  /** Leaves out the top cell of the stack if that holds {@code x}: it is the caller's argument. */
  Optional<Path> pathTo(int x) {
    int object = trace.objectOf(x);
    int argumentCell = heap.roots.top - 1;
    List<Runnable> tiers =
        List.of(
            this::startAtSymbols,
            () -> startAtSystemRoots(argumentCell, x),
            this::startAtLastValue);
    for (Runnable tier : tiers) {
      tier.run();
      trace.drain();
      if (trace.hasReached(object)) {
        return Optional.of(pathOf(trace.visitOf(object)));
      }
    }
    return Optional.empty();
  }

  private Path pathOf(int last) {
    List<Integer> objects = new ArrayList<>(List.of(trace.object(last)));
    int visit = last;
    while (trace.parent(visit) != Reachability.NONE) {
      visit = trace.parent(visit);
      objects.add(trace.object(visit));
    }
    Collections.reverse(objects);
    return new Path(Objects.requireNonNull(rootNames.get(visit)).get(), objects);
  }

  private void startAtSymbols() {
    int lastValue = vm.symbol(Known.LAST_VALUE);
    for (int symbol : interned) {
      if (symbol != lastValue) {
        start(heap.value(symbol), "the variable ", symbol);
      }
      start(heap.definition(symbol), "the definition of ", symbol);
      start(heap.name(symbol), "the name of ", symbol);
      startAtProperties(symbol);
    }
    int[] stack = heap.roots.stack;
    for (int cell = 1; cell < heap.roots.top; cell++) {
      if (Word.isBoundSymbol(stack[cell]) && Word.symbolOf(stack[cell]) != lastValue) {
        start(stack[cell - 1], "an outer binding of the variable ", Word.symbolOf(stack[cell]));
      }
    }
  }

  private void startAtProperties(int symbol) {
    int rest = heap.plist(symbol);
    for (int i = 0; i < MAX_PROPERTIES && heap.isCons(rest) && heap.isCons(heap.cdr(rest)); i++) {
      int indicator = heap.car(rest);
      start(
          heap.car(heap.cdr(rest)),
          () -> "the property " + show(indicator) + " of " + show(symbol));
      rest = heap.cdr(heap.cdr(rest));
    }
    start(heap.plist(symbol), "the property list of ", symbol);
  }

  /** A finalizer's function does not keep the object that it waits for. */
  private void startAtFinalizers(int object) {
    heap.weakness.forEachFinalizer(
        call -> {
          if (!Word.isPointer(call.key()) || trace.objectOf(call.key()) != object) {
            start(call.function(), "the finalizer of ", call.key());
          }
        });
    heap.weakness.forEachDueCall(
        call -> {
          for (int word : new int[] {call.function(), call.key(), call.value()}) {
            start(word, () -> "a finalizer that is about to run");
          }
        });
  }

  private void startAtSystemRoots(int argumentCell, int x) {
    startAtFinalizers(trace.objectOf(x));
    int[] stack = heap.roots.stack;
    int lastValue = Word.boundSymbol(vm.symbol(Known.LAST_VALUE));
    heap.roots.forEachStrong(
        cell -> {
          int word = heap.roots.get(cell);
          if (cell >= heap.roots.top) {
            start(word, () -> "the system's root " + heap.roots.describe(cell));
          } else if (cell == argumentCell ? word != x : stack[cell + 1] != lastValue) {
            start(word, () -> "a working value of " + callAt(cell));
          }
        });
  }

  private String callAt(int cell) {
    int[] stack = heap.roots.stack;
    for (int frame = cell; frame > 0; frame--) {
      if (stack[frame] == CallStack.FRAME && stack[frame - 1] != Word.NIL) {
        return "the call of " + show(stack[frame - 1]);
      }
    }
    return "the form being evaluated";
  }

  private void startAtLastValue() {
    int symbol = vm.symbol(Known.LAST_VALUE);
    start(heap.value(symbol), () -> "only the variable ?, which holds the latest result");
  }

  private void start(int word, String what, int owner) {
    start(word, () -> what + show(owner));
  }

  private void start(int word, Supplier<String> name) {
    int visit = trace.start(word);
    if (visit != Reachability.NONE) {
      rootNames.put(visit, name);
    }
  }

  private String show(int x) {
    return BriefText.of(vm, x);
  }
}
