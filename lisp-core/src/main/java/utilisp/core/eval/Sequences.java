package utilisp.core.eval;

import utilisp.gc.Word;

/** The special forms that only choose what to evaluate. */
final class Sequences {

  private Sequences() {}

  /** {@code prog1} and {@code prog2}: the value is that of the form at {@code index}. */
  static int keeping(Interpreter in, int index, int forms, int sp) {
    int value = Word.NIL;
    for (int i = 0; i <= index; i++) {
      in.roots.stack[sp] = in.requirePart(forms, sp);
      value = in.evalPart(in.heap.car(forms), sp + 1);
      if (value == Word.SIGNAL) {
        return value;
      }
      forms = in.heap.cdr(in.roots.stack[sp]);
    }
    in.roots.stack[sp] = value;
    return in.evalForms(forms, sp + 1) == Word.SIGNAL ? Word.SIGNAL : in.roots.stack[sp];
  }

  static int and(Interpreter in, int forms, int sp) {
    int value = Word.T;
    for (; in.heap.isCons(forms); forms = in.advance(sp)) {
      in.roots.stack[sp] = forms;
      value = in.evalPart(in.heap.car(forms), sp + 1);
      if (value == Word.NIL || value == Word.SIGNAL) {
        break;
      }
    }
    return value;
  }

  static int or(Interpreter in, int forms, int sp) {
    for (; in.heap.isCons(forms); forms = in.advance(sp)) {
      in.roots.stack[sp] = forms;
      int value = in.evalPart(in.heap.car(forms), sp + 1);
      if (value != Word.NIL) {
        return value;
      }
    }
    return Word.NIL;
  }

  static int cond(Interpreter in, int clauses, int sp) {
    while (in.heap.isCons(clauses)) {
      int clause = in.requireShape(in.heap.car(clauses), Mistakes.CLAUSE, sp);
      int test = in.heap.car(clause);
      int body = in.heap.cdr(clause);
      int value = test == Word.T ? test : in.quickValue(test);
      if (value == Word.UNBOUND) {
        in.roots.stack[sp + 1] = clauses;
        in.roots.stack[sp] = body;
        value = in.evalPart(test, sp + 2);
        if (value == Word.NIL) {
          clauses = in.heap.cdr(in.roots.stack[sp + 1]); // The test has polled.
          continue;
        }
        body = value == Word.SIGNAL ? Word.NIL : in.roots.stack[sp];
      } else if (value == Word.NIL) {
        clauses = in.next(clauses, sp);
        continue;
      }
      return in.heap.isCons(body) ? in.evalForms(body, sp) : value;
    }
    return Word.NIL;
  }

  static int selectq(Interpreter in, int forms, int sp) {
    in.roots.stack[sp] = in.requirePart(forms, sp);
    int key = in.evalPart(in.heap.car(forms), sp + 1);
    if (key == Word.SIGNAL) {
      return key;
    }
    for (int rest = in.heap.cdr(in.roots.stack[sp]);
        in.heap.isCons(rest);
        rest = in.next(rest, sp)) {
      int clause = in.requirePart(in.heap.car(rest), sp);
      if (selects(in, in.heap.car(clause), key, sp)) {
        return in.evalForms(in.heap.cdr(clause), sp);
      }
    }
    return Word.NIL;
  }

  private static boolean selects(Interpreter in, int keys, int key, int sp) {
    if (!in.heap.isCons(keys)) {
      return keys == key || keys == Word.T;
    }
    for (; in.heap.isCons(keys); keys = in.next(keys, sp)) {
      if (in.heap.car(keys) == key) {
        return true;
      }
    }
    return false;
  }
}
