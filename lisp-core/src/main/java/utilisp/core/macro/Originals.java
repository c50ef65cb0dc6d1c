package utilisp.core.macro;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** What the predefined names meant before a program could redefine them. */
public final class Originals {
  private Originals() {}

  /** Whether a special form or a built-in has this name. */
  public static boolean exists(String name) {
    return specialForm(name) != null || Codes.builtinNumber(name) >= 0;
  }

  private static @Nullable SpecialForm specialForm(String name) {
    for (SpecialForm form : SpecialForm.values()) {
      if (form.lispName().equals(name)) {
        return form;
      }
    }
    return null;
  }

  /** The first content of the definition cell of the symbol with this name. It allocates. */
  public static int definition(Vm vm, String name) {
    SpecialForm form = specialForm(name);
    if (form != null) {
      return form.marker();
    }
    int number = Codes.builtinNumber(name);
    if (number < 0) {
      return Word.UNBOUND;
    }
    int code = vm.codes.builtin(number);
    return vm.codes.info(code).macro() ? vm.heap.cons(vm.symbol(Known.MACRO), code) : code;
  }

  /**
   * The head by which an expansion calls a predefined operator: its name, unless the program has
   * {@link #isTaken taken} that. It may allocate.
   */
  public static int operator(Vm vm, Known name) {
    return isTaken(vm, name) ? twin(vm, name) : vm.symbol(name);
  }

  /**
   * The same for an operator that belongs with another, as {@code -} does with {@code +}. A program
   * that has its own leader is replacing the family, and gets its own members too.
   */
  public static int operator(Vm vm, Known name, Known leader) {
    return isRedefined(vm, leader) ? vm.symbol(name) : operator(vm, name);
  }

  /** A head that means what this one did: its code piece, or else a new symbol of the same name. */
  static int twin(Vm vm, Known original) {
    int definition = definition(vm, original.lispName());
    if (!Word.isMarker(definition) && !vm.heap.isCons(definition)) {
      return definition;
    }
    boolean isMacro = !Word.isMarker(definition);
    vm.heap.push(isMacro ? definition : Word.NIL); // A marker is no root.
    int twin = vm.heap.newSymbol(Boxes.newString(vm.heap, original.lispName()));
    int moved = vm.heap.pop();
    vm.heap.setDefinition(twin, isMacro ? moved : definition);
    return twin;
  }

  /**
   * Whether an expansion must avoid this name, because the program has given it another meaning.
   * Programs redefine {@code +}, {@code princ} and {@code putprop} in order to change what the
   * macros do, so those are never avoided; and the other two heads are data, not operators.
   */
  static boolean isTaken(Vm vm, Known head) {
    return switch (head) {
      case ADD, PRINC, PUTPROP, LAMBDA, MACRO -> false;
      default -> isRedefined(vm, head);
    };
  }

  /** It runs for each operator of each expansion, so it searches no table. */
  static boolean isRedefined(Vm vm, Known name) {
    int symbol = vm.symbol(name);
    int definition = vm.heap.definition(symbol);
    if (Word.isMarker(definition)) {
      return definition == Word.UNBOUND;
    }
    int code = Macros.isMacro(vm, definition) ? vm.heap.cdr(definition) : definition;
    return !vm.codes.isPredefinedCode(code) || vm.codes.name(code) != symbol;
  }

  /**
   * For a private namesake of a predefined function, such as the bundled macros expand into, the
   * symbol that it stands for. Any other head is returned as it is.
   */
  public static int publicName(Vm vm, int head) {
    Heap heap = vm.heap;
    int definition = heap.isSymbol(head) ? heap.definition(head) : Word.UNBOUND;
    if (Word.isMarker(definition) || !vm.codes.isPredefinedCode(definition)) {
      return head;
    }
    int name = vm.codes.name(definition);
    boolean isNamesake =
        name != head
            && heap.isSymbol(name)
            && Arrays.equals(
                Boxes.bytes(heap, heap.name(name)), Boxes.bytes(heap, heap.name(head)));
    return isNamesake ? name : head;
  }
}
