package utilisp.core.replay;

import java.util.HashSet;
import java.util.Set;
import utilisp.core.compile.StoredCode;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * Tells whether a macro is being expanded or a function compiled: what that allocates is program
 * text, and no data. In the copy of a session, each compiled function is compiled again at its
 * first call.
 */
public final class Expansions {
  /** An expander that is further out than this many calls goes unseen. */
  private static final int NEAREST_CALLS = 48;

  private static final String COMPILER = StoredCode.class.getPackageName() + ".";

  private final Vm vm;

  /** Predefined expanders have no frame on the Lisp's stack, so they are looked for on Java's. */
  private final Set<String> expanderMethods = new HashSet<>();

  public Expansions(Vm vm) {
    this.vm = vm;
    for (BuiltinInfo builtin : BuiltinInfo.all()) {
      if (builtin.macro()) {
        BuiltinInfo.Method method = builtin.method();
        expanderMethods.add(method.owner().replace('/', '.') + "." + method.name());
      }
    }
  }

  public boolean areUnderWay() {
    for (int name : vm.calls.names(NEAREST_CALLS)) {
      int definition = vm.heap.isSymbol(name) ? vm.heap.definition(name) : Word.NIL;
      if (vm.heap.isCons(definition) && vm.heap.car(definition) == vm.symbol(Known.MACRO)) {
        return true;
      }
    }
    return StackWalker.getInstance()
        .walk(calls ->
            calls
                .limit(NEAREST_CALLS)
                .anyMatch(call -> isExpander(call) || isCompiler(call.getClassName())));
  }

  /** Leaves out the classes by way of which compiled code runs. */
  private static boolean isCompiler(String className) {
    return className.startsWith(COMPILER)
        && !className.startsWith(Unit.class.getPackageName())
        && !className.equals(StoredCode.class.getName());
  }

  private boolean isExpander(StackWalker.StackFrame call) {
    return expanderMethods.contains(call.getClassName() + "." + call.getMethodName());
  }
}
