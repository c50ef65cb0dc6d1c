package utilisp.core.check;

import java.util.List;
import utilisp.core.vm.BuiltinInfo;

/**
 * How many arguments a function takes.
 *
 * @param most {@link #NO_LIMIT} if there is none
 */
record Arity(int least, int most) {
  static final int NO_LIMIT = -1;
  static final Arity ANY = new Arity(0, NO_LIMIT);

  static Arity of(BuiltinInfo info) {
    return new Arity(info.minArgs(), info.maxArgs());
  }

  /**
   * Any, for a lambda list in another Lisp's style: that is reported once, and not at each call.
   */
  static Arity of(Form lambdaList) {
    List<Form> parameters = lambdaList.elements();
    int least = 0;
    for (int i = 0; i < parameters.size(); i++) {
      if (isForeignKeyword(parameters.get(i))) {
        return ANY;
      }
      least = parameters.get(i).isCons() ? least : i + 1;
    }
    return lambdaList.tail().isNil() ? new Arity(least, parameters.size()) : ANY;
  }

  static boolean isForeignKeyword(Form parameter) {
    return parameter.isSymbol()
        && List.of("&optional", "&rest", "&key", "&aux", "&body").contains(parameter.name());
  }

  boolean accepts(int count) {
    return count >= least && (most == NO_LIMIT || count <= most);
  }

  String complaint(String name, int count) {
    String range =
        most == NO_LIMIT
            ? "at least " + least
            : most == least ? "" + least : least + (most == least + 1 ? " or " : " to ") + most;
    return "wrong number of arguments: " + name + " takes " + range + ", but gets " + count;
  }
}
