package utilisp.core.check;

import java.util.Collections;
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

  private final Reach definers = new Reach(DEFINERS);
  private final Reach storers = new Reach(STORERS);
  private final Reach readers = new Reach(Set.of());

  Effects() {
    DEFINING_MACROS.forEach(definers::add);
    Load.FUNCTIONS.forEach(definers::add);
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" "));
  }

  void define(String name, Form definition) {
    Form code = definition.startsWith(Known.MACRO) ? definition.cdr() : definition;
    Set<String> mentions = code.symbols();
    definers.define(name, mentions);
    storers.define(name, mentions);
    readers.define(name, mentions);
    if (reads(code, mentions)) {
      readers.add(name);
    }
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
    if (definers.isReachedFrom(mentions)) {
      return STEPS_TO_DEFINE;
    }
    return storers.isReachedFrom(mentions) || !Collections.disjoint(ASSIGNERS, mentions)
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
        || readers.isReachedFrom(mentions)
        || reads(form, mentions);
  }

  private static boolean reads(Form code, Set<String> mentions) {
    return !Collections.disjoint(READERS, mentions)
        && !Collections.disjoint(READERS, code.callsWithoutArguments());
  }
}
