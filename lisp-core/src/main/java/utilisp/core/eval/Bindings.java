package utilisp.core.eval;

import utilisp.core.vm.CallStack;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Shallow binding and assignment: lambda lists, and the special forms that bind or assign. A
 * binding is two cells, as {@link Heap#bind} makes them.
 */
final class Bindings {
  private static final int BINDING_WORDS = 2;

  /** In place of a stack top: an exit is under way, or a pattern does not fit. */
  static final int FAILED = -1;

  private Bindings() {}

  /** How a list of variables treats an element that is a bare name. */
  enum Bare {
    /** A parameter that got no argument. */
    MISSING,
    ILLEGAL,
    NIL
  }

  /**
   * Runs {@code (parameters . body)} on the arguments from {@code base} up. Markers end both loops:
   * HotSpot prepares a counted loop at a cost that two or three turns never repay.
   */
  static int call(Interpreter in, int definition, int base, int count) {
    Heap heap = in.heap;
    int frame = base - CallStack.FRAME_WORDS;
    int sp = base + count;
    int parameters = heap.car(in.requireCons(definition, sp));
    int body = heap.cdr(definition);
    in.reserve(sp, count * BINDING_WORDS);
    int[] stack = in.roots.stack;
    stack[sp++] = Word.ABSENT;
    for (int argument = stack[base]; argument != Word.ABSENT; argument = stack[++base]) {
      if (!heap.isCons(parameters)) {
        throw Mistakes.wrongCount(in, definition, sp);
      }
      int variable = heap.car(parameters);
      parameters = heap.cdr(parameters);
      if (!Patterns.isVariable(heap, variable)) {
        variable = requireVariable(in, heap.isCons(variable) ? heap.car(variable) : variable, sp);
      }
      stack[base] = Word.NIL; // From now on only the variable keeps it alive.
      save(in, stack, variable, sp);
      heap.setValue(variable, argument);
      sp += BINDING_WORDS;
    }
    int value =
        heap.isCons(parameters)
            ? bindDefaultsAndRun(in, parameters, definition, sp)
            : in.evalForms(body, sp);
    if (value == Word.SIGNAL) {
      return in.leaveCall(frame);
    }
    stack = in.roots.stack;
    for (int bound = stack[--sp]; bound != Word.ABSENT; bound = stack[--sp]) {
      heap.setValue(Word.symbolOf(bound), stack[--sp]);
    }
    return value;
  }

  private static int bindDefaultsAndRun(Interpreter in, int parameters, int definition, int sp) {
    in.roots.stack[sp] = CallStack.DEFAULTS;
    return bindAndRun(in, parameters, Bare.MISSING, definition, sp + 1);
  }

  static int lets(Interpreter in, int forms, int sp) {
    return bindAndRun(in, in.heap.car(in.requirePart(forms, sp)), Bare.ILLEGAL, forms, sp);
  }

  /** Binds one variable at a time, and runs the cdr of {@code forms}. */
  private static int bindAndRun(Interpreter in, int variables, Bare bare, int forms, int sp) {
    in.roots.stack[sp] = forms;
    int top = bindInTurn(in, variables, bare, sp + 1);
    return top == FAILED
        ? Word.SIGNAL
        : unbind(in, sp + 1, top, in.evalForms(in.heap.cdr(in.roots.stack[sp]), top));
  }

  /**
   * Binds each {@code (variable . init-body)} in turn; returns the new stack top. The cell below
   * {@code sp} holds the list that starts with the variables.
   */
  static int bindInTurn(Interpreter in, int variables, Bare bare, int sp) {
    int owner = sp - 1;
    while (in.heap.isCons(variables)) {
      int element = in.heap.car(variables);
      int value = Word.NIL;
      if (in.heap.isCons(element)) {
        in.roots.stack[sp] = variables;
        in.roots.stack[sp + 1] = element;
        value = in.evalForms(in.heap.cdr(element), sp + 2);
        if (value == Word.SIGNAL) {
          return FAILED;
        }
        variables = in.roots.stack[sp];
        element = in.heap.car(in.roots.stack[sp + 1]);
      } else if (bare == Bare.MISSING) {
        throw Mistakes.wrongCount(in, in.roots.stack[owner], sp);
      } else if (bare == Bare.ILLEGAL) {
        throw Mistakes.misshapen(in, element, Mistakes.BINDING, sp);
      }
      sp = bind(in, element, value, sp);
      variables = in.heap.cdr(variables);
    }
    return sp;
  }

  static int let(Interpreter in, int forms, int sp) {
    in.roots.stack[sp] = in.requirePart(forms, sp);
    int first = sp + 1;
    int top = first;
    // Each pair holds a variable and its value, until all are known and it becomes the binding.
    for (int rest = in.heap.car(forms); in.heap.isCons(rest); top += BINDING_WORDS) {
      int element = in.requireShape(in.heap.car(rest), Mistakes.BINDING, top);
      int init = in.heap.cdr(element);
      if (!in.heap.isCons(init) || in.heap.isCons(in.heap.cdr(init))) {
        throw Mistakes.count(in, Mistakes.BINDING, top);
      }
      rest = evalPair(in, in.heap.car(element), in.heap.car(init), rest, top);
      if (rest == Word.SIGNAL) {
        return rest;
      }
    }
    for (int pair = first; pair < top; pair += BINDING_WORDS) {
      bind(in, in.roots.stack[pair], in.roots.stack[pair + 1], pair);
    }
    return unbind(in, first, top, in.evalForms(in.heap.cdr(in.roots.stack[sp]), top));
  }

  static int setq(Interpreter in, int forms, int sp) {
    int top = sp;
    for (; in.heap.isCons(forms); top += BINDING_WORDS) {
      int rest = in.requireShape(in.heap.cdr(forms), Mistakes.PAIR, top);
      forms = evalPair(in, in.heap.car(forms), in.heap.car(rest), rest, top);
      if (forms == Word.SIGNAL) {
        return forms;
      }
    }
    int value = Word.NIL;
    for (int pair = sp; pair < top; pair += BINDING_WORDS) {
      value = in.roots.stack[pair + 1];
      in.heap.setValue(in.roots.stack[pair], value);
    }
    return value;
  }

  /** Pushes a variable and the value of a form; returns the cdr of {@code cursor}. */
  private static int evalPair(Interpreter in, int variable, int form, int cursor, int sp) {
    in.reserve(sp, 0);
    in.roots.stack[sp] = requireVariable(in, variable, sp);
    in.roots.stack[sp + 1] = cursor;
    int value = in.evalPart(form, sp + BINDING_WORDS);
    if (value == Word.SIGNAL) {
      return value;
    }
    int rest = in.heap.cdr(in.roots.stack[sp + 1]);
    in.roots.stack[sp + 1] = value;
    return rest;
  }

  static int push(Interpreter in, int forms, int sp) {
    int rest = in.requirePart(in.heap.cdr(in.requirePart(forms, sp)), sp);
    if (evalPair(in, in.heap.car(rest), in.heap.car(forms), forms, sp) == Word.SIGNAL) {
      return Word.SIGNAL;
    }
    int old = in.requireValue(in.roots.stack[sp], sp);
    in.roots.top = sp + 1;
    int list = in.heap.cons(in.roots.stack[sp + 1], old);
    in.heap.setValue(in.roots.stack[sp], list);
    return list;
  }

  static int pop(Interpreter in, int forms, int sp) {
    int variable = requireVariable(in, in.heap.car(in.requirePart(forms, sp)), sp);
    int list = in.requireCons(in.requireValue(variable, sp), sp);
    in.heap.setValue(variable, in.heap.cdr(list));
    return in.heap.car(list);
  }

  static int match(Interpreter in, int forms, int sp) {
    in.roots.stack[sp] = in.requirePart(forms, sp);
    int key = in.evalPart(in.heap.car(forms), sp + 1);
    if (key == Word.SIGNAL) {
      return key;
    }
    for (int rest = in.heap.cdr(in.roots.stack[sp]);
        in.heap.isCons(rest);
        rest = in.next(rest, sp)) {
      int clause = in.requirePart(in.heap.car(rest), sp);
      int top = fit(in, in.heap.car(clause), key, sp, sp, 0);
      if (top != FAILED) {
        return unbind(in, sp, top, in.evalForms(in.heap.cdr(clause), top));
      }
    }
    return Word.NIL;
  }

  /** Binds a pattern's variables; on a misfit, undoes all bindings from {@code first} up. */
  private static int fit(Interpreter in, int pattern, int x, int first, int sp, int depth) {
    for (; in.heap.isCons(pattern) && !Patterns.isQuotation(in.vm, pattern); x = in.heap.cdr(x)) {
      if (!in.heap.isCons(x)) {
        return unbind(in, first, sp, FAILED);
      }
      if (in.heap.isCons(in.heap.car(pattern))) {
        in.roots.top = sp;
        in.vm.checkDepth(depth);
      }
      sp = fit(in, in.heap.car(pattern), in.heap.car(x), first, sp, depth + 1);
      if (sp == FAILED) {
        return sp;
      }
      pattern = in.next(pattern, sp);
    }
    if (in.heap.isSymbol(pattern) && pattern != Word.NIL) {
      return pattern == Word.T ? sp : bind(in, pattern, x, sp);
    }
    int literal = in.heap.isCons(pattern) ? in.heap.car(in.heap.cdr(pattern)) : pattern;
    return x == literal ? sp : unbind(in, first, sp, FAILED);
  }

  private static int bind(Interpreter in, int variable, int value, int sp) {
    in.reserve(sp, 0);
    save(in, in.roots.stack, requireVariable(in, variable, sp), sp);
    in.heap.setValue(variable, value);
    return sp + BINDING_WORDS;
  }

  private static void save(Interpreter in, int[] stack, int variable, int sp) {
    stack[sp + 1] = Word.boundSymbol(variable);
    stack[sp] = in.heap.value(variable);
  }

  /** Undoes the bindings between two stack tops, unless an exit will; returns {@code outcome}. */
  static int unbind(Interpreter in, int first, int sp, int outcome) {
    if (outcome != Word.SIGNAL) {
      int[] stack = in.roots.stack;
      for (; sp != first; sp -= BINDING_WORDS) {
        in.heap.setValue(Word.symbolOf(stack[sp - 1]), stack[sp - BINDING_WORDS]);
      }
    }
    return outcome;
  }

  private static int requireVariable(Interpreter in, int x, int sp) {
    if (!Patterns.isVariable(in.heap, x)) {
      throw Mistakes.notAVariable(in, x, sp);
    }
    return x;
  }
}
