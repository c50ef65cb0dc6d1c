package utilisp.core;

import utilisp.core.memory.GcHook;
import utilisp.core.object.Finalizers;
import utilisp.core.read.Syntax;
import utilisp.core.stream.Streams;
import utilisp.core.text.ByteFields;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;

/** Makes a whole Lisp. */
public final class Boot {
  private Boot() {}

  /** Fills an empty heap. Turn stress on afterwards: it is meant for the user's program. */
  public static Vm newVm(Heap heap, Host host) {
    Vm vm = new Vm(heap, host);
    vm.interpreter.install();
    Streams.install(vm);
    Syntax.install(vm);
    ByteFields.install(vm);
    GcHook.install(vm);
    Finalizers.install(vm);
    TopLevel.install(vm);
    return vm;
  }
}
