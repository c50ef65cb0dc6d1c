package utilisp.core.object;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.table.TableKind;

/** The functions on hash tables. */
@Chapter("Weakness and tables")
public final class TableBuiltins {
  private TableBuiltins() {}

  @Builtin(
      name = "make-table",
      args = "[kind]",
      help = "A new hash table of the kind equal (the default), eq or weak.")
  public static int make(Vm vm, int kind) {
    return vm.tables().newTable(kind == Word.ABSENT ? TableKind.EQUAL : kindNamed(vm, kind));
  }

  @Builtin(name = "tablep", args = "x", help = "Whether x is a hash table.", readsOnly = true)
  public static boolean isTable(Vm vm, int x) {
    return vm.heap.is(Kind.TABLE, x);
  }

  @Builtin(
      name = "table-get",
      args = "table key [default]",
      help = "The key's value; if it has none, the default or nil.",
      readsOnly = true)
  public static int get(Vm vm, int table, int key, int otherwise) {
    return vm.tables()
        .get(checked(vm, table), key, otherwise == Word.ABSENT ? Word.NIL : otherwise);
  }

  @Builtin(
      name = "table-put",
      args = "table key value",
      help = "Makes value the key's value, and returns it.")
  public static int put(Vm vm, int table, int key, int value) {
    checked(vm, table);
    vm.heap.push(value);
    vm.tables().put(table, key, value);
    return vm.heap.pop();
  }

  @Builtin(
      name = "table-remove",
      args = "table key",
      help = "Removes the key's entry; t if there was one.")
  public static boolean remove(Vm vm, int table, int key) {
    return vm.tables().remove(checked(vm, table), key);
  }

  @Builtin(name = "table-count", args = "table", help = "The number of entries.", readsOnly = true)
  public static int count(Vm vm, int table) {
    return Word.fixnum(vm.tables().count(checked(vm, table)));
  }

  @Builtin(
      name = "table-keys",
      args = "table",
      help = "A new list of the keys, in the order added.")
  public static int keys(Vm vm, int table) {
    return vm.tables().keyList(checked(vm, table));
  }

  private static TableKind kindNamed(Vm vm, int symbol) {
    String name = vm.heap.isSymbol(symbol) ? Boxes.text(vm.heap, vm.heap.name(symbol)) : "";
    for (TableKind kind : TableKind.values()) {
      if (kind.label().equals(name)) {
        return kind;
      }
    }
    throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, symbol, "the kinds are equal, eq and weak");
  }

  private static int checked(Vm vm, int table) {
    return vm.check.kind(Kind.TABLE, table);
  }
}
