package utilisp.core.symbol;

import utilisp.core.list.Lists;
import utilisp.core.list.Searching;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Symbol tables as programs see them; the default is the value of {@code obvector}. */
@Chapter("Symbol tables")
public final class Obvectors {
  private Obvectors() {}

  @Builtin(
      name = "intern",
      args = "str [table]",
      help = "The table's symbol of this name, which is entered if there is none.")
  public static int intern(Vm vm, int name, int table) {
    return vm.symbols.intern(name, orCurrent(vm, table));
  }

  @Builtin(
      name = "intern-soft",
      args = "str [table]",
      help = "A list that starts with the table's symbol of this name, or nil.")
  public static int internSoft(Vm vm, int name, int table) {
    return vm.symbols.find(vm.check.str(name), orCurrent(vm, table));
  }

  @Builtin(
      name = "remob",
      args = "sym [table]",
      help = "Takes the symbol out of the table; returns nil.")
  public static int remob(Vm vm, int symbol, int table) {
    int vector = orCurrent(vm, table);
    int index = vm.symbols.indexOf(Symbols.pname(vm, symbol), vector);
    vm.heap.setElement(
        vector, index, Searching.delq(vm, symbol, vm.heap.element(vector, index), Word.ABSENT));
    return Word.NIL;
  }

  @Builtin(name = "oblist", args = "[table]", help = "A new list of all the symbols in the table.")
  public static int oblist(Vm vm, int table) {
    Heap heap = vm.heap;
    try (RootScope scope = heap.openScope()) {
      Root vector = scope.hold(orCurrent(vm, table));
      Root rest = scope.hold(Word.NIL);
      int all = Word.NIL;
      for (int i = heap.vectorLength(vector.get()) - 1; i >= 0; i--) {
        rest.set(heap.element(vector.get(), i));
        for (; heap.isCons(rest.get()); rest.set(Lists.next(vm, rest.get()))) {
          all = heap.cons(heap.car(rest.get()), all);
        }
      }
      return all;
    }
  }

  private static int orCurrent(Vm vm, int table) {
    return vm.check.kind(Kind.VECTOR, table == Word.ABSENT ? vm.value(Known.OBVECTOR) : table);
  }
}
