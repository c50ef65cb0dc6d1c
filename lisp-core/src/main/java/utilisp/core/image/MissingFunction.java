package utilisp.core.image;

import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/** Stands for a function whose Java code is not in this process. Calling it is an error. */
final class MissingFunction extends JavaFunction {
  private final Vm vm;
  private final RootBlock piece;

  private MissingFunction(Vm vm) {
    super(0, NO_LIMIT);
    this.vm = vm;
    this.piece = vm.roots.newWeakBlock("missing function", 1);
  }

  static int newCode(Vm vm) {
    MissingFunction function = new MissingFunction(vm);
    int code = vm.codes.newCode(Word.NIL, function, 0);
    function.piece.words[0] = code;
    return code;
  }

  @Override
  public int apply(int base, int count) {
    throw vm.errors.signalAt(
        Known.ERR_FUNCTION,
        vm.heap.readWeak(piece.words, 0),
        vm.calls.innermostName(),
        "it was written in Java, which an image cannot hold");
  }

  @Override
  public void release() {
    vm.roots.release(piece);
  }
}
