package utilisp.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.script.Bindings;
import javax.script.ScriptContext;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Shows a script the bindings of its context that are not the Lisp's own variables, by binding them
 * while it runs. What it assigns to them is stored back.
 */
final class ContextScopes {
  private record Bound(Bindings home, String name, Root symbol, Root first) {}

  private final Evaluator in;
  private final Variables own;
  private final ScriptContext context;
  private final List<Bound> bound = new ArrayList<>();

  ContextScopes(Evaluator in, Variables own, ScriptContext context) {
    this.in = in;
    this.own = own;
    this.context = context;
  }

  Value around(Supplier<Value> computation) {
    try (RootScope scope = in.heap.openScope()) {
      for (int level : List.of(ScriptContext.GLOBAL_SCOPE, ScriptContext.ENGINE_SCOPE)) {
        Bindings bindings = context.getBindings(level);
        if (bindings != null && bindings != own) {
          for (Map.Entry<String, Object> entry : bindings.entrySet()) {
            if (context.getAttributesScope(entry.getKey()) == level) {
              bind(scope, bindings, entry);
            }
          }
        }
      }
      Value result = computation.get();
      bound.forEach(this::storeBack);
      return result;
    }
  }

  private void bind(RootScope scope, Bindings home, Map.Entry<String, Object> entry) {
    try {
      Root symbol = scope.hold(in.variable(entry.getKey()));
      Root value = scope.hold(in.wordOf(entry.getValue()));
      scope.bind(symbol.get(), value.get());
      bound.add(new Bound(home, entry.getKey(), symbol, value));
    } catch (IllegalArgumentException noLispValue) {
      // The entry may be meant for another engine.
    }
  }

  private void storeBack(Bound variable) {
    int value = in.heap.value(variable.symbol().get());
    if (value != variable.first().get() && value != Word.UNBOUND) {
      variable.home().put(variable.name(), new Reading(in, value).copy());
    }
  }
}
