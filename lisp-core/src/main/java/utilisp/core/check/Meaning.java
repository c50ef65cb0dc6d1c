package utilisp.core.check;

import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;

/** What the head of a form stands for in the confined Lisp. */
sealed interface Meaning {
  /** A special form, under any name. */
  record Special(SpecialForm form) implements Meaning {}

  /** A predefined macro under any name, or a predefined function under its own. */
  record Builtin(BuiltinInfo info) implements Meaning {}

  /** A macro of the program's. */
  record Macro(Form expander) implements Meaning {}

  /** Any other definition, which is most likely a function of the program's. */
  record Other() implements Meaning {}

  /** Nothing so far. */
  record Undefined() implements Meaning {}
}
