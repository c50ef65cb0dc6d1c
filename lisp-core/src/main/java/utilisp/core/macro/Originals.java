package utilisp.core.macro;

import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/** What the predefined names meant before a program could redefine them. */
public final class Originals {
  private Originals() {}

  /** The first content of the definition cell of the symbol with this name. It allocates. */
  public static int definition(Vm vm, String name) {
    for (SpecialForm form : SpecialForm.values()) {
      if (form.lispName().equals(name)) {
        return form.marker();
      }
    }
    int number = Codes.builtinNumber(name);
    if (number < 0) {
      return Word.UNBOUND;
    }
    int code = vm.codes.builtin(number);
    return vm.codes.info(code).macro() ? vm.heap.cons(vm.symbol(Known.MACRO), code) : code;
  }

  /**
   * A head that means what this one did: its code piece, or for a special form a new uninterned
   * symbol of the same name.
   */
  static int twin(Vm vm, Known original) {
    int definition = definition(vm, original.lispName());
    if (!SpecialForm.isSpecial(definition)) {
      return definition;
    }
    int twin = vm.heap.newSymbol(Boxes.newString(vm.heap, original.lispName()));
    vm.heap.setDefinition(twin, definition);
    return twin;
  }

  /**
   * Whether an expansion must avoid this name, because the program has taken it from the control
   * structures. A function such as {@code +} or {@code princ} is different: programs redefine those
   * in order to change what {@code incr} or {@code format} does.
   */
  static boolean isTaken(Vm vm, Known head) {
    int definition = vm.heap.definition(vm.symbol(head));
    if (SpecialForm.isSpecial(definition)) {
      return false;
    }
    return switch (head) {
      case QUOTE, FUNCTION, PROGN, SETQ, LET, LETS, AND, COND, LOOP, CATCH, UNWIND_PROTECT -> true;
      case EXIT -> vm.codes.builtinOf(definition) != Exit.NUMBER;
      default -> false;
    };
  }

  /** Only a program that uses {@code do} looks the number up. */
  private static final class Exit {
    static final int NUMBER = Codes.builtinNumber("exit");
  }
}
