package utilisp.core;

import utilisp.core.eval.Interpreter;
import utilisp.core.memory.GcHook;
import utilisp.core.object.EqualKeys;
import utilisp.core.object.Finalizers;
import utilisp.core.read.Syntax;
import utilisp.core.stream.Streams;
import utilisp.core.text.ByteFields;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Evaluator;
import utilisp.core.vm.Host;
import utilisp.core.vm.UpperParts;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.table.Equivalence;

/** Makes a whole Lisp. */
public final class Boot {
  private Boot() {}

  /** Fills an empty heap. Turn stress on afterwards: it is meant for the user's program. */
  public static Vm newVm(Heap heap, Host host) {
    Vm vm = new Vm(heap, host, new Upper());
    Interpreter.of(vm).install();
    Streams.install(vm);
    Syntax.install(vm);
    ByteFields.install(vm);
    GcHook.install(vm);
    Finalizers.install(vm);
    TopLevel.install(vm);
    return vm;
  }

  private static final class Upper extends UpperParts {
    @Override
    public Evaluator newInterpreter(Vm vm) {
      return new Interpreter(vm);
    }

    @Override
    public Equivalence newEquality(Vm vm) {
      return new EqualKeys(vm);
    }

    @Override
    public int callBuiltin(Vm vm, int id, int base, int count) {
      return BuiltinDispatch.call(vm, id, base, count);
    }
  }
}
