package utilisp.core.compile.front;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Refusal;

/**
 * What one translation of hot code has learnt too late to act on. The function is translated again
 * until nothing new comes up.
 */
final class Hindsight {
  /** The lists of variables, and the items of blocks, that enclose an open call. */
  private final Set<Datum> exposed = new HashSet<>();

  /** The forms that borrowed a variable's register, and then saw it assigned. */
  private final Set<Datum> copying = new HashSet<>();

  /** These two only save a later pass the attempt. */
  final Map<Datum, Refusal> refusedForms = new HashMap<>();

  final Set<Datum> notInlined = new HashSet<>();

  private boolean news;

  boolean isExposed(Datum scope) {
    return exposed.contains(scope);
  }

  void expose(Datum scope) {
    news |= exposed.add(scope);
  }

  boolean mustCopy(Datum borrower) {
    return copying.contains(borrower);
  }

  void copyIn(Datum borrower) {
    news |= copying.add(borrower);
  }

  /** Whether anything was learnt since this was last asked. */
  boolean takeNews() {
    boolean any = news;
    news = false;
    return any;
  }
}
