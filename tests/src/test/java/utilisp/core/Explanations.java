package utilisp.core;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;

/** Finds out what a user would be told about an error. */
public final class Explanations {
  private Explanations() {}

  /** Evaluates a text, and returns the explanation of each error for that handler, one a line. */
  public static String of(TestLisp lisp, Known handler, String text) {
    Vm vm = lisp.vm();
    List<String> explanations = new ArrayList<>();
    NativeFunction trap =
        new JavaFunction(2, 2) {

          @Override
          public int apply(int base, int count) {
            explanations.add(String.valueOf(vm.errors.detail()));
            throw vm.exits.abandon();
          }
        };
    lisp.eval("nil");
    lisp.run(() -> vm.setValue(handler, vm.codes.newCode(vm.symbol(handler), trap, 0)));
    lisp.eval(text);
    return String.join("\n", explanations);
  }
}
