package utilisp.core.check;

import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;

/** What the head of a form stands for in the confined Lisp. */
sealed interface OperatorMeaning {
  /** A special form, under any name. */
  record Special(SpecialForm form) implements OperatorMeaning {}

  /** A predefined macro under any name, or a predefined function under its own. */
  record Builtin(BuiltinInfo info) implements OperatorMeaning {}

  /** A macro of the program's. */
  record Macro(Form expander) implements OperatorMeaning {}

  /** Any other definition, which is most likely a function of the program's. */
  record Other() implements OperatorMeaning {}

  /** Nothing so far. */
  record Undefined() implements OperatorMeaning {}
}
