package utilisp.core.limits;

import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;

/** The ways in which a function can run. */
enum Engine {
  INTERPRETED,
  HOT,
  COMPILED;

  TestLisp install(TestLisp lisp) {
    if (this == HOT) {
      Jit.install(lisp.vm(), 0);
    }
    return lisp;
  }

  /** A form to evaluate once these functions are defined. */
  String prepare(String names) {
    return this == COMPILED ? "(compile " + names + ")" : "nil";
  }
}
