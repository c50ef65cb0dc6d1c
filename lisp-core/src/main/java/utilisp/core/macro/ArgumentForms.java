package utilisp.core.macro;

import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Takes a macro's argument forms apart. A misshapen call is a type error with all of them. */
public final class ArgumentForms {
  private ArgumentForms() {}

  /** Checks that there are just so many forms; returns them. */
  public static int exactly(Vm vm, int count, int forms) {
    if (after(vm, count, forms) != Word.NIL) {
      throw vm.errors.type(forms);
    }
    return forms;
  }

  /** What follows the first {@code count} forms, which must be there. */
  static int after(Vm vm, int count, int forms) {
    int rest = forms;
    for (int i = 0; i < count; i++, rest = vm.heap.cdr(rest)) {
      if (!vm.heap.isCons(rest)) {
        throw vm.errors.type(forms);
      }
    }
    return rest;
  }

  /** The form at an index, which must be there. */
  static int at(Vm vm, int index, int forms) {
    after(vm, index + 1, forms);
    return vm.heap.car(after(vm, index, forms));
  }

  /** The form at an index, which must be a cons or {@code nil}. */
  static int listAt(Vm vm, int index, int forms) {
    int list = at(vm, index, forms);
    if (list != Word.NIL && !vm.heap.isCons(list)) {
      throw vm.errors.type(forms);
    }
    return list;
  }
}
