package utilisp.core.image;

import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Stands for a function whose Java code is not in this process. Calling it is an error. */
final class MissingFunction extends NativeFunction {
  private final Vm vm;

  private MissingFunction(Vm vm) {
    this.vm = vm;
  }

  static int newCode(Vm vm) {
    return vm.codes.newCode(Word.NIL, new MissingFunction(vm), 0);
  }

  @Override
  public int minArgs() {
    return 0;
  }

  @Override
  public int maxArgs() {
    return -1;
  }

  @Override
  public int apply(int base, int count) {
    int name = vm.calls.innermostName();
    throw vm.errors.signalAt(
        Known.ERR_FUNCTION, name, Word.NIL, "it was written in Java, which an image cannot hold");
  }
}
