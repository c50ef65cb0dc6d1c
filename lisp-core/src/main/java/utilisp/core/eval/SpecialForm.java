package utilisp.core.eval;

import java.util.Locale;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The special forms. The definition cell of each one's symbol holds a marker. */
public enum SpecialForm {
  QUOTE("x", "x, unevaluated."),
  FUNCTION("x", "x, unevaluated; compiled code compiles a lambda expression here."),
  COMMENT("anything...", "nil; evaluates nothing."),
  PROGN("form...", "Evaluates the forms in order; the last one's value."),
  PROG1("first form...", "Evaluates all in order; the first one's value."),
  PROG2("first second form...", "Evaluates all in order; the second one's value."),
  SETQ("var form ...", "Evaluates all the forms, then assigns the variables."),
  LET("((var form)...) form...", "Evaluates the forms, binds the variables, runs the body."),
  LETS("((var form...)...) form...", "Binds one variable at a time, then runs the body."),
  PUSH("form var", "Conses the form's value onto the variable."),
  POP("var", "The car of the variable's value; assigns it the cdr."),
  AND("form...", "nil at the first form that is nil, else the last value."),
  OR("form...", "The first value that is not nil."),
  COND("(test form...)...", "Runs the first clause whose test is true."),
  SELECTQ("key (keys form...)...", "Runs the first clause whose unevaluated keys hold the key."),
  MATCH(
      "key (pattern form...)...",
      "Runs the first clause whose pattern fits, with its variables bound."),
  PROG(
      "(var...) item...",
      "Binds the variables and runs the items; atoms among them are tags for go."),
  GO("tag", "Continues after the tag in the innermost prog that has it."),
  LOOP("form...", "Evaluates the forms again and again, until exit."),
  CATCH("tag form...", "Runs the body, which a throw to the tag can end."),
  UNWIND_PROTECT("form cleanup...", "The value of form; runs the cleanups however it is left.");

  /** The marker below is {@code CallStack.FRAME}. */
  private static final int FIRST_MARKER = Word.FIRST_CLIENT_MARKER + 1;

  private static final SpecialForm[] BY_ORDINAL = values();

  private final String usage;
  private final String help;

  SpecialForm(String usage, String help) {
    this.usage = usage;
    this.help = help;
  }

  static void install(Vm vm) {
    for (SpecialForm form : BY_ORDINAL) {
      vm.heap.setDefinition(vm.symbols.intern(form.lispName()), form.marker());
    }
  }

  /** Whether the content of a definition cell is a special form. */
  public static boolean isSpecial(int definition) {
    return Word.isMarker(definition) && definition != Word.UNBOUND;
  }

  public static SpecialForm of(int definition) {
    return BY_ORDINAL[Word.markerNumber(definition) - FIRST_MARKER];
  }

  public int marker() {
    return Word.marker(FIRST_MARKER + ordinal());
  }

  public String lispName() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String usage() {
    return usage;
  }

  public String help() {
    return help;
  }
}
