package utilisp.core.vm;

import java.nio.charset.StandardCharsets;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Obvectors: vectors of lists of symbols. Programs can make and alter them, so every step is
 * checked.
 */
public final class SymbolTable extends HeapUser {
  private static final int FIRST_LENGTH = 1531;

  /** The language promises that the standard table stays the same vector up to this count. */
  private static final int LEAST_CROWD = 10_000;

  private static final int CROWD_PER_ELEMENT = 2;

  /** Not the caches' multiplier: programs see the values of {@code hash} that this one gives. */
  private static final int MULTIPLIER = 0x9e3779b1;

  private final Vm vm;

  SymbolTable(Vm vm) {
    super(vm);
    this.vm = vm;
  }

  /** Makes the standard table, and names and enters {@code nil} and {@code t}. */
  void start() {
    vm.setGlobal(Global.STANDARD_OBVECTOR, heap.newVector(FIRST_LENGTH));
    vm.setGlobal(Global.SYMBOL_COUNT, Word.fixnum(0));
    heap.setName(Word.NIL, Boxes.newString(heap, "nil"));
    heap.setName(Word.T, Boxes.newString(heap, "t"));
    intern(Word.NIL, standard());
    intern(Word.T, standard());
  }

  public int standard() {
    return vm.global(Global.STANDARD_OBVECTOR);
  }

  /** The {@code hash} of a string or a bignum: not negative, and small enough for a fixnum. */
  public static int hash(Heap heap, int string) {
    int length = Boxes.length(heap, string);
    int hash = length;
    for (int i = 0; i * Word.BYTES < length; i++) {
      hash = (hash ^ heap.raw(string, Format.FIRST_BYTES + i)) * MULTIPLIER;
      hash ^= hash >>> (Integer.SIZE / 2);
    }
    return hash & Word.MAX_FIXNUM;
  }

  /** Whether two strings, or two bignums, hold the same bytes. */
  public static boolean sameBytes(Heap heap, int a, int b) {
    int length = Boxes.length(heap, a);
    boolean same = length == Boxes.length(heap, b);
    for (int i = 0; same && i * Word.BYTES < length; i++) {
      same = heap.raw(a, Format.FIRST_BYTES + i) == heap.raw(b, Format.FIRST_BYTES + i);
    }
    return same;
  }

  /** The symbol of this name in the standard table. */
  public int intern(String name) {
    int string = Boxes.newString(heap, name.getBytes(StandardCharsets.UTF_8));
    return intern(string, standard());
  }

  /** The table's symbol of this name. A new one is {@code name} itself, or is named by it. */
  public int intern(int name, int table) {
    int found = find(vm.check.str(name), table);
    if (found != Word.NIL) {
      return heap.car(found);
    }
    try (RootScope scope = heap.openScope()) {
      Root heldTable = scope.hold(table);
      Root symbol = scope.hold(heap.isSymbol(name) ? name : heap.newSymbol(name));
      int cell = heap.cons(symbol.get(), Word.NIL);
      append(heldTable.get(), cell);
      if (heldTable.get() == standard()) {
        countEntry();
      }
      return symbol.get();
    }
  }

  /** The tail of the table's list that starts with the symbol of this name, or {@code nil}. */
  public int find(int string, int table) {
    int list = heap.element(table, indexOf(string, table));
    for (; heap.isCons(list); list = heap.cdr(list)) {
      vm.safePoints.checkInterrupt();
      if (sameBytes(heap, string, heap.name(vm.check.symbol(heap.car(list))))) {
        return list;
      }
    }
    return Word.NIL;
  }

  /** The element in which a name belongs. */
  public int indexOf(int string, int table) {
    int length = heap.vectorLength(vm.check.kind(Kind.VECTOR, table));
    if (length == 0) {
      throw vm.errors.type(table);
    }
    return hash(heap, string) % length;
  }

  private void append(int table, int cell) {
    int index = indexOf(heap.name(heap.car(cell)), table);
    int last = heap.element(table, index);
    if (!heap.isCons(last)) {
      heap.setElement(table, index, cell);
      return;
    }
    while (heap.isCons(heap.cdr(last))) {
      last = heap.cdr(last);
    }
    heap.setCdr(last, cell);
  }

  private void countEntry() {
    int count = Word.fixnumValue(vm.global(Global.SYMBOL_COUNT)) + 1;
    vm.setGlobal(Global.SYMBOL_COUNT, Word.fixnum(count));
    if (count > LEAST_CROWD && count > CROWD_PER_ELEMENT * heap.vectorLength(standard())) {
      grow(2 * count + 1);
    }
  }

  /** The old table keeps its lists, since a program may be walking them. */
  private void grow(int length) {
    try (RootScope scope = heap.openScope()) {
      Root longer = scope.hold(heap.newVector(length));
      Root list = scope.hold(Word.NIL);
      for (int i = 0; i < heap.vectorLength(standard()); i++) {
        list.set(heap.element(standard(), i));
        for (; heap.isCons(list.get()); list.set(heap.cdr(list.get()))) {
          int cell = heap.cons(vm.check.symbol(heap.car(list.get())), Word.NIL);
          append(longer.get(), cell);
        }
      }
      replaceIn(vm.symbol(Known.OBVECTOR), longer.get());
      replaceIn(vm.symbol(Known.DEFAULT_OBVECTOR), longer.get());
      vm.setGlobal(Global.STANDARD_OBVECTOR, longer.get());
    }
  }

  private void replaceIn(int variable, int longer) {
    if (heap.value(variable) == standard()) {
      heap.setValue(variable, longer);
    }
    int[] stack = heap.roots.stack;
    for (int cell = 1; cell < heap.roots.top; cell++) {
      if (stack[cell] == Word.boundSymbol(variable) && stack[cell - 1] == standard()) {
        stack[cell - 1] = longer;
      }
    }
  }
}
