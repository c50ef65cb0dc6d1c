package utilisp.core.compile.front;

import java.util.Set;
import utilisp.core.vm.BuiltinInfo;

/** Which built-ins hot code can call while it speculates. All others make an open call. */
final class BuiltinEffects {
  /**
   * These change data, but look at no variable and call no Lisp. Each signals before it stores, so
   * a call that failed can be made again.
   */
  private static final Set<String> STORING =
      names(
          """
          rplaca rplacd nreverse vset fill-vector setref putprop remprop setplist sset bset
          string-nreverse object-set object-delete table-put table-remove rand srand gensym
          """);

  /** The same with up to two arguments; with more, an interrupt could find them half done. */
  private static final Set<String> STORING_ONCE = names("nconc delq");

  /** These read data, though they are not declared {@code readsOnly}. */
  private static final Set<String> READING = names("make-table table-keys object-shape");

  /** These also allocate nothing and push nothing, so that their caller need save no register. */
  private static final Set<String> LEAVES =
      names(
          """
          memq member assq assoc equal length nth nthcdr last get plist pname nreverse table-get
          fifth sixth seventh numberp integerp floatp bigp objectp tablep codep definedp deref
          """);

  private BuiltinEffects() {}

  private static Set<String> names(String text) {
    return Set.of(text.strip().replace('\n', ' ').split(" ", -1));
  }

  static boolean isClosed(BuiltinInfo builtin, int count) {
    return onlyReads(builtin)
        || STORING.contains(builtin.name())
        || (count <= 2 && STORING_ONCE.contains(builtin.name()));
  }

  static boolean onlyReads(BuiltinInfo builtin) {
    return builtin.readsOnly() || READING.contains(builtin.name());
  }

  static boolean isLeaf(BuiltinInfo builtin) {
    return LEAVES.contains(builtin.name());
  }
}
