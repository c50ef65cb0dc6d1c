package utilisp.core.macro;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * {@code do} becomes {@code (let bindings (loop (cond (test (exit result...))) form... (setq var
 * step ...)))}; {@code do*} has {@code lets}, and a {@code setq} for each step.
 */
@Chapter("Evaluation and control")
public final class Loops {
  private Loops() {}

  @Builtin(
      name = "do",
      args = "((var [init [step]])...) (test result...) form...",
      help = "Runs the forms and steps all the variables at once, until the test is true.",
      macro = true,
      pure = true)
  public static int inParallel(Vm vm, int forms) {
    return expand(vm, forms, true);
  }

  @Builtin(
      name = "do*",
      aliases = "dos",
      args = "((var [init [step]])...) (test result...) form...",
      help = "Like do, but binds and steps one variable at a time.",
      macro = true,
      pure = true)
  public static int inTurn(Vm vm, int forms) {
    return expand(vm, forms, false);
  }

  private static int expand(Vm vm, int forms, boolean parallel) {
    Heap heap = vm.heap;
    int variables = ArgumentForms.listAt(vm, 0, forms);
    int end = ArgumentForms.listAt(vm, 1, forms);
    Template form = new Template(vm).open(parallel ? Known.LET : Known.LETS).open();
    for (int rest = variables; heap.isCons(rest); rest = heap.cdr(rest)) {
      int variable = vm.check.cons(heap.car(rest));
      int init = heap.cdr(variable);
      form.open()
          .add(heap.car(variable))
          .add(heap.isCons(init) ? heap.car(init) : Word.NIL)
          .close();
    }
    form.close().open(Known.LOOP);
    if (end != Word.NIL) {
      form.open(Known.COND).open().add(heap.car(end));
      form.open(Known.EXIT).closeWith(heap.cdr(end)).close().close();
    }
    form.splice(heap.cdr(heap.cdr(forms)));
    addSteps(heap, form, variables, parallel);
    return form.close().close().build();
  }

  private static void addSteps(Heap heap, Template form, int variables, boolean parallel) {
    boolean assigning = false;
    for (; heap.isCons(variables); variables = heap.cdr(variables)) {
      int init = heap.cdr(heap.car(variables));
      if (heap.isCons(init) && heap.isCons(heap.cdr(init))) {
        if (!assigning) {
          form.open(Known.SETQ);
        } else if (!parallel) {
          form.close().open(Known.SETQ);
        }
        assigning = true;
        form.add(heap.car(heap.car(variables))).add(heap.car(heap.cdr(init)));
      }
    }
    if (assigning) {
      form.close();
    }
  }
}
