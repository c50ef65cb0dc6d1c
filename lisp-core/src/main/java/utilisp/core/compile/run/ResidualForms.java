package utilisp.core.compile.run;

import utilisp.core.compile.ir.Step;
import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Template;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Writes what is left of a special form once a part of it has been evaluated: the same form, with
 * that part quoted and the text after it as it is now. Its operators are uninterned symbols, which
 * no program can have redefined.
 */
final class ResidualForms {
  private final Vm vm;
  private final int[] operators;

  ResidualForms(Vm vm) {
    this.vm = vm;
    this.operators = vm.roots.newBlock("residual operators", SpecialForm.values().length).words;
  }

  /**
   * The step's words lie from {@code first} on, and the value of the part in the cell at {@code
   * end}.
   */
  int make(Step.Kind kind, SpecialForm special, int first, int end) {
    define(SpecialForm.QUOTE);
    define(special);
    Heap heap = vm.heap;
    int value = word(end);
    int last = word(end - 1);
    Template form = new Template(vm).open().add(operators[special.ordinal()]);
    switch (kind) {
      case SEQUENCE -> quote(form, value).closeWith(heap.cdr(last));
      case TEST -> quote(form.open(), value).closeWith(word(first)).closeWith(heap.cdr(last));
      case PUSH -> quote(form, value).add(last).close();
      case ASSIGNMENT -> {
        for (int cell = first; cell < end; cell += 2) {
          quote(form.add(word(cell)), cell + 2 < end ? word(cell + 1) : value);
        }
        form.closeWith(heap.cdr(last));
      }
      case LET -> {
        form.open();
        for (int cell = first + 1; cell < end; cell += 2) {
          quote(form.open().add(word(cell)), cell + 2 < end ? word(cell + 1) : value).close();
        }
        form.closeWith(heap.cdr(last)).closeWith(heap.cdr(word(first)));
      }
      case INITIALIZATION -> {
        int element = word(first + 1);
        quote(form.open().open().add(heap.isCons(element) ? heap.car(element) : element), value)
            .close();
        form.closeWith(heap.cdr(last)).closeWith(heap.cdr(word(first)));
      }
      default -> throw new IllegalArgumentException(kind + " is no part of a special form");
    }
    return form.build();
  }

  private int word(int cell) {
    return vm.roots.stack[cell];
  }

  private Template quote(Template form, int value) {
    return form.open().add(operators[SpecialForm.QUOTE.ordinal()]).add(value).close();
  }

  private void define(SpecialForm special) {
    if (operators[special.ordinal()] == Word.NIL) {
      int symbol = vm.heap.newSymbol(Boxes.newString(vm.heap, special.lispName()));
      vm.heap.setDefinition(symbol, special.marker());
      operators[special.ordinal()] = symbol;
    }
  }
}
