package utilisp.core.eval;

import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/** The special forms that only choose what to evaluate. */
final class Sequences {
  private final Heap heap;
  private final Roots roots;
  private final Interpreter interpreter;

  Sequences(Vm vm, Interpreter interpreter) {
    this.heap = vm.heap;
    this.roots = vm.roots;
    this.interpreter = interpreter;
  }

  /** {@code prog1} and {@code prog2}: the value is that of the form at {@code index}. */
  int keeping(int index, int forms, int sp) {
    int value = Word.NIL;
    for (int i = 0; i <= index; i++) {
      roots.stack[sp] = interpreter.requirePart(forms, sp);
      value = interpreter.eval(heap.car(forms), sp + 1);
      if (value == Word.SIGNAL) {
        return value;
      }
      forms = heap.cdr(roots.stack[sp]);
    }
    roots.stack[sp] = value;
    return interpreter.evalBody(forms, sp + 1) == Word.SIGNAL ? Word.SIGNAL : roots.stack[sp];
  }

  int and(int forms, int sp) {
    int value = Word.T;
    for (; heap.isCons(forms); forms = heap.cdr(roots.stack[sp])) {
      roots.stack[sp] = forms;
      value = interpreter.eval(heap.car(forms), sp + 1);
      if (value == Word.NIL || value == Word.SIGNAL) {
        break;
      }
    }
    return value;
  }

  int or(int forms, int sp) {
    for (; heap.isCons(forms); forms = heap.cdr(roots.stack[sp])) {
      roots.stack[sp] = forms;
      int value = interpreter.eval(heap.car(forms), sp + 1);
      if (value != Word.NIL) {
        return value;
      }
    }
    return Word.NIL;
  }

  int cond(int clauses, int sp) {
    for (; heap.isCons(clauses); clauses = heap.cdr(roots.stack[sp])) {
      int clause = interpreter.requireCons(heap.car(clauses), sp);
      roots.stack[sp] = clauses;
      roots.stack[sp + 1] = clause;
      int test = interpreter.eval(heap.car(clause), sp + 2);
      if (test != Word.NIL) {
        int body = test == Word.SIGNAL ? Word.NIL : heap.cdr(roots.stack[sp + 1]);
        return heap.isCons(body) ? interpreter.evalBody(body, sp) : test;
      }
    }
    return Word.NIL;
  }

  int selectq(int forms, int sp) {
    roots.stack[sp] = interpreter.requirePart(forms, sp);
    int key = interpreter.eval(heap.car(forms), sp + 1);
    if (key == Word.SIGNAL) {
      return key;
    }
    for (int rest = heap.cdr(roots.stack[sp]); heap.isCons(rest); rest = heap.cdr(rest)) {
      int clause = interpreter.requirePart(heap.car(rest), sp);
      if (selects(heap.car(clause), key)) {
        return interpreter.evalBody(heap.cdr(clause), sp);
      }
    }
    return Word.NIL;
  }

  private boolean selects(int keys, int key) {
    if (!heap.isCons(keys)) {
      return keys == key || keys == Word.T;
    }
    for (; heap.isCons(keys); keys = heap.cdr(keys)) {
      if (heap.car(keys) == key) {
        return true;
      }
    }
    return false;
  }
}
