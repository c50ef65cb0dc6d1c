package utilisp.core.check;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.help.Hints;
import utilisp.core.help.Spelling;
import utilisp.core.load.InvisibleCharacters;

/** Guesses what the author of an unknown name meant. */
final class Advice {
  private Advice() {}

  static @Nullable String onFunction(String name, Names names) {
    String invisible = InvisibleCharacters.inName(name);
    if (invisible != null) {
      return invisible;
    }
    if (name.equals(",") || name.equals(",@")) {
      return "a comma belongs inside a backquote";
    }
    if (name.equals("t")) {
      return "this looks like a clause outside its cond: count the parentheses above";
    }
    String foreign = name.startsWith(" ") ? Hints.ESCAPED_SLASH : Hints.foreignOperator(name);
    if (foreign != null) {
      return foreign;
    }
    String spelling = Spelling.suggestion(name, known(names.keys(facts -> facts.operators), true));
    return spelling == null && names.bindsOrSets(name)
        ? name + " is a variable: call its value with funcall, or drop the parentheses"
        : spelling;
  }

  static @Nullable String onVariable(String name, Names names) {
    String invisible = InvisibleCharacters.inName(name);
    String foreign = invisible != null ? invisible : Hints.foreignAtom(name);
    if (foreign != null) {
      return foreign;
    }
    if (known(names.keys(facts -> facts.operators), true).contains(name)) {
      String typed = Definition.spelling(name);
      return typed + " names a function: call it as (" + typed + " ...), or pass it as '" + typed;
    }
    Set<String> variables = names.keys(facts -> facts.globals);
    variables.addAll(names.keys(facts -> facts.locals));
    return Spelling.suggestion(name, known(variables, false));
  }

  /** Adds the predefined operators, or else variables, to the program's. */
  private static Set<String> known(Set<String> names, boolean operators) {
    for (Definition definition : Predefined.all()) {
      if (definition.role().isOperator() == operators) {
        names.add(definition.name());
      }
    }
    return names;
  }
}
