package utilisp.core.load;

import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/** The value of {@code intern} under {@code package-load}. Its table dies with it. */
final class PrivateIntern extends JavaFunction {
  private static final int TABLE_LENGTH = 1021;

  private final Vm vm;
  private final RootBlock table;

  private PrivateIntern(Vm vm, int obvector) {
    super(1, 1);
    this.vm = vm;
    this.table = vm.roots.newBlock("private symbols", 1);
    table.words[0] = obvector;
  }

  static int newCode(Vm vm) {
    PrivateIntern function = new PrivateIntern(vm, vm.heap.newVector(TABLE_LENGTH));
    return vm.codes.newCode(vm.symbol(Known.INTERN), function, 0);
  }

  @Override
  public int apply(int base, int count) {
    int name = vm.roots.stack[base];
    int known = vm.symbols.find(vm.check.str(name), vm.value(Known.OBVECTOR));
    return known == Word.NIL ? vm.symbols.intern(name, table.words[0]) : vm.heap.car(known);
  }

  @Override
  public void release() {
    vm.roots.release(table);
  }
}
