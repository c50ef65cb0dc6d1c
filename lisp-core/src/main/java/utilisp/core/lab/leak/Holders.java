package utilisp.core.lab.leak;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import utilisp.core.lab.BriefText;
import utilisp.core.lab.leak.Holder.Rank;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Lists every {@link Holder} of a Lisp. Interned symbols never die, so each of their values,
 * definitions and properties is a holder, and no path leads through the symbol table.
 */
final class Holders {
  private final Vm vm;
  private final Heap heap;
  private final List<Holder> holders = new ArrayList<>();

  /** Lists in the symbol table and property lists may be circular, or share their tails. */
  private final Set<Integer> leaves = new HashSet<>();

  private Holders(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /**
   * By rank, and with the symbol table first.
   *
   * @param suspect an object that is being asked about, or {@link Word#ABSENT}. Neither its own
   *     finalizer nor the top cell of the stack, which is the asker's argument, counts for it
   */
  static List<Holder> of(Vm vm, int suspect) {
    Holders all = new Holders(vm);
    all.addSymbolTable().forEach(all::addCellsOf);
    all.addFinalizers(suspect);
    vm.roots.forEachStrong(cell -> all.addRoot(cell, suspect));
    all.holders.sort(Comparator.comparing(Holder::rank));
    return all.holders;
  }

  /** Returns its symbols. */
  private List<Integer> addSymbolTable() {
    Holder holder = addGroup(() -> "the symbol table");
    List<Integer> symbols = new ArrayList<>();
    int table = vm.symbols.standard();
    claim(holder, table);
    for (int i = 0; i < heap.vectorLength(table); i++) {
      int rest = heap.element(table, i);
      for (; heap.isCons(rest) && claim(holder, rest); rest = heap.cdr(rest)) {
        int member = heap.car(rest);
        if (heap.isSymbol(member) && claim(holder, member)) {
          symbols.add(member);
          holder.words().add(heap.name(member));
        } else {
          holder.words().add(member);
        }
      }
      holder.words().add(rest);
    }
    return symbols;
  }

  private void addCellsOf(int symbol) {
    addValueOf(symbol, heap.value(symbol), "the variable ");
    add(Rank.NAMED, heap.definition(symbol), () -> "the definition of " + show(symbol));
    int rest = heap.plist(symbol);
    if (rest == Word.NIL) {
      return;
    }
    Holder list = addGroup(() -> "the property list of " + show(symbol));
    while (heap.isCons(rest)
        && heap.isCons(heap.cdr(rest))
        && !leaves.contains(heap.cdr(rest))
        && claim(list, rest)) {
      int indicator = heap.car(rest);
      claim(list, heap.cdr(rest));
      list.words().add(indicator);
      add(
          Rank.NAMED,
          heap.car(heap.cdr(rest)),
          () -> "the property " + show(indicator) + " of " + show(symbol));
      rest = heap.cdr(heap.cdr(rest));
    }
    list.words().add(rest);
  }

  private void addValueOf(int symbol, int value, String phrase) {
    if (symbol == vm.symbol(Known.LAST_VALUE)) {
      add(Rank.LAST_VALUE, value, () -> "only the variable ?, which holds the latest result");
    } else {
      add(Rank.NAMED, value, () -> phrase + show(symbol));
    }
  }

  private void addFinalizers(int suspect) {
    heap.weakness.forEachFinalizer(call -> {
      if (call.key() != suspect) {
        add(Rank.FINALIZER, call.function(), () -> "the finalizer of " + show(call.key()));
      }
    });
    heap.weakness.forEachDueCall(call -> {
      List<Integer> words = List.of(call.function(), call.key(), call.value());
      holders.add(
          new Holder(Rank.FINALIZER, () -> "a finalizer that is about to run", words, List.of()));
    });
  }

  private void addRoot(int cell, int suspect) {
    int word = vm.roots.get(cell);
    int top = vm.roots.top;
    if (cell >= top) {
      add(Rank.SYSTEM, word, () -> "the system's root " + vm.roots.describe(cell));
    } else if (cell + 1 < top && Word.isBoundSymbol(vm.roots.stack[cell + 1])) {
      addValueOf(
          Word.symbolOf(vm.roots.stack[cell + 1]), word, "an outer binding of the variable ");
    } else if (cell != top - 1 || word != suspect) {
      add(Rank.WORKING, Word.symbolOf(word), () -> "a working value of " + callAt(cell));
    }
  }

  private String callAt(int cell) {
    for (int frame = cell; frame > 0; frame--) {
      if (vm.calls.nameAt(frame) != Word.NIL) {
        return "the call of " + show(vm.calls.nameAt(frame));
      }
    }
    return "the form being evaluated";
  }

  private void add(Rank rank, int word, Supplier<String> name) {
    if (Word.isPointer(word) && !leaves.contains(word)) {
      holders.add(new Holder(rank, name, List.of(word), List.of()));
    }
  }

  private Holder addGroup(Supplier<String> name) {
    Holder holder = new Holder(Rank.NAMED, name, new ArrayList<>(), new ArrayList<>());
    holders.add(holder);
    return holder;
  }

  /** Makes an object a leaf of the holder; false if it is a leaf already. */
  private boolean claim(Holder holder, int object) {
    return leaves.add(object) && holder.leaves().add(object);
  }

  private String show(int x) {
    return BriefText.of(vm, x);
  }
}
