package utilisp.core.check;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import utilisp.core.vm.Known;

/** Guesses what a top-level form may do, from the names in it and in the definitions so far. */
final class Effects {
  private static final Set<String> DEFINING_MACROS = Set.of("defun", "defmacro", "macro");

  /** These give names a meaning, or change the reader. */
  private static final Set<String> DEFINERS =
      words(
          "putd autoload set eval exstr readmacro single-character set-backquote-character set-unquote-character"
              + " readtable macrotable default-readtable default-macrotable");

  /** These set up data, which a macro may need. */
  private static final Set<String> STORERS = words("putprop defprop defnprop defconst setplist");

  /** So do these; but nearly every function has one, so they count only in the form itself. */
  private static final Set<String> ASSIGNERS =
      words("setq setl setf push incr vset rplaca rplacd nconc table-put");

  /** Without arguments, these take the text that follows in the file that is being loaded. */
  private static final Set<String> READERS = words("read rind readline skipline readch tyi");

  private static final int STEPS_TO_DEFINE = 100_000;
  private static final int STEPS_TO_STORE = 5000;

  private static final int DEFINES = 1;
  private static final int STORES = 2;
  private static final int READS = 4;

  private final Reach reach = new Reach();

  Effects() {
    for (Set<String> definers : List.of(DEFINING_MACROS, DEFINERS, Load.FUNCTIONS)) {
      definers.forEach(name -> reach.define(name, DEFINES, Set.of()));
    }
    STORERS.forEach(name -> reach.define(name, STORES, Set.of()));
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" "));
  }

  void define(String name, Form definition) {
    Form code = definition.startsWith(Known.MACRO) ? definition.cdr() : definition;
    Set<String> mentions = code.symbols();
    reach.define(name, reads(code, mentions) ? READS : 0, mentions);
  }

  /** Whether a form defines a function or a macro, and does nothing else. */
  static boolean isDefinition(Form form) {
    return form.isCons() && DEFINING_MACROS.contains(form.car().name());
  }

  /** For how many steps a list is worth evaluating; 0 if it cannot matter to the checker. */
  int worth(Form form) {
    if (isDefinition(form)) {
      return STEPS_TO_DEFINE;
    }
    Set<String> mentions = form.symbols();
    int effects = reach.effects(mentions);
    if ((effects & DEFINES) != 0) {
      return STEPS_TO_DEFINE;
    }
    return (effects & STORES) != 0 || !Collections.disjoint(ASSIGNERS, mentions)
        ? STEPS_TO_STORE
        : 0;
  }

  /** Whether the text after a list may never be evaluated, because that reads it or quits. */
  boolean mayEndCode(Form form) {
    String head = form.car().name();
    if (isDefinition(form)
        || DEFINERS.contains(head)
        || STORERS.contains(head)
        || head.equals("comment")) {
      return false;
    }
    Set<String> mentions = form.symbols();
    return head.equals("quit")
        || (READERS.contains(head) && form.cdr().isNil())
        || (reach.effects(mentions) & READS) != 0
        || reads(form, mentions);
  }

  private static boolean reads(Form code, Set<String> mentions) {
    return !Collections.disjoint(READERS, mentions)
        && !Collections.disjoint(READERS, code.callsWithoutArguments());
  }
}
