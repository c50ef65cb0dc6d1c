package utilisp.core.eval;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Unwind;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Errors in the text of a program. A handler learns only of a value and the function around it, so
 * these add words for the report that say which rule was broken.
 */
final class Mistakes {
  static final String BINDING = "a variable of let or lets is written (name form)";
  static final String CLAUSE = "a clause of cond is written (test form...)";
  static final String PAIR = "setq takes a form after each variable";

  private static final int MOST_PARAMETERS_SHOWN = 8;

  private Mistakes() {}

  static Unwind misshapen(Interpreter in, int part, String rule, int sp) {
    return signal(in, Known.ERR_ARGUMENT_TYPE, part, rule, sp);
  }

  static Unwind notAVariable(Interpreter in, int x, int sp) {
    return in.heap.isSymbol(x)
        ? signal(in, Known.ERR_VARIABLE, x, "nil and t cannot be bound or assigned", sp)
        : misshapen(in, x, "a variable must be a symbol", sp);
  }

  static Unwind missingPart(Interpreter in, int sp) {
    return count(in, "a special form lacks a part, or has an atom for a clause", sp);
  }

  /** A call that does not fit {@code (parameters . body)}. A name would identify the function. */
  static Unwind wrongCount(Interpreter in, int definition, int sp) {
    Heap heap = in.heap;
    in.roots.top = sp;
    int named = heap.definition(in.vm.calls.innermostName());
    if (!Word.isMarker(named) && heap.isCons(named) && heap.cdr(named) == definition) {
      return count(in, null, sp);
    }
    return count(in, "the function is (lambda " + names(heap, heap.car(definition)) + " ...)", sp);
  }

  static Unwind count(Interpreter in, @Nullable String rule, int sp) {
    return signal(in, Known.ERR_NUMBER_OF_ARGUMENTS, Word.NIL, rule, sp);
  }

  private static String names(Heap heap, int parameters) {
    StringBuilder text = new StringBuilder("(");
    for (int i = 0; heap.isCons(parameters); i++, parameters = heap.cdr(parameters)) {
      if (i == MOST_PARAMETERS_SHOWN) {
        return text + " ...)";
      }
      int parameter = heap.car(parameters);
      boolean optional = heap.isCons(parameter);
      int variable = optional ? heap.car(parameter) : parameter;
      String name = heap.isSymbol(variable) ? Boxes.text(heap, heap.name(variable)) : "?";
      text.append(i == 0 ? "" : " ").append(optional ? "(" + name + " ...)" : name);
    }
    return text + ")";
  }

  private static Unwind signal(
      Interpreter in, Known handler, int what, @Nullable String rule, int sp) {
    in.roots.top = sp;
    return in.vm.errors.signalAt(handler, what, in.vm.calls.innermostName(), rule);
  }
}
