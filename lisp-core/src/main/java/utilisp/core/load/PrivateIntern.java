package utilisp.core.load;

import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Word;

/** The value of {@code intern} under {@code package-load}. Its one quote is its private table. */
final class PrivateIntern extends NativeFunction {
  private static final int TABLE_LENGTH = 1021;

  private final Vm vm;

  private PrivateIntern(Vm vm) {
    this.vm = vm;
  }

  static int newCode(Vm vm) {
    vm.heap.push(vm.heap.newVector(TABLE_LENGTH));
    int code = vm.codes.newCode(vm.symbol(Known.INTERN), new PrivateIntern(vm), 1);
    vm.heap.setSlot(code, Format.CODE_FIRST_QUOTE, vm.heap.pop());
    return code;
  }

  @Override
  public int minArgs() {
    return 1;
  }

  @Override
  public int maxArgs() {
    return 1;
  }

  @Override
  public int apply(int base, int count) {
    int name = vm.roots.stack[base];
    int known = vm.symbols.find(vm.check.str(name), vm.value(Known.OBVECTOR));
    if (known != Word.NIL) {
      return vm.heap.car(known);
    }
    int code = vm.roots.stack[base - 1];
    return vm.symbols.intern(name, vm.heap.slot(code, Format.CODE_FIRST_QUOTE));
  }
}
