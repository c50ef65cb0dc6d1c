package utilisp.core.eval;

import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Shallow binding and assignment: lambda lists, and the special forms that bind or assign. A
 * binding is two cells, as {@link Heap#bind} makes them.
 */
final class Bindings {
  private static final int BINDING_WORDS = 2;

  /** In place of a stack top: an exit is under way, or a pattern does not fit. */
  static final int FAILED = -1;

  private final Vm vm;
  private final Heap heap;
  private final Roots roots;
  private final Interpreter interpreter;

  Bindings(Vm vm, Interpreter interpreter) {
    this.vm = vm;
    this.heap = vm.heap;
    this.roots = vm.roots;
    this.interpreter = interpreter;
  }

  /** How a list of variables treats an element that is a bare name. */
  enum Bare {
    /** A parameter that got no argument. */
    MISSING,
    ILLEGAL,
    NIL
  }

  /** Runs {@code (parameters . body)} on the arguments from {@code base} up. */
  int call(int definition, int base, int count) {
    int first = base + count;
    int parameters = heap.car(interpreter.requireCons(definition, first));
    int sp = first;
    for (int i = 0; i < count; i++, parameters = heap.cdr(parameters)) {
      int parameter = heap.car(interpreter.requirePart(parameters, sp));
      int variable = heap.isCons(parameter) ? heap.car(parameter) : parameter;
      int argument = roots.stack[base + i];
      roots.stack[base + i] = Word.NIL; // From now on only the variable keeps it alive.
      sp = bind(variable, argument, sp);
    }
    int value =
        heap.isCons(parameters)
            ? bindAndRun(parameters, Bare.MISSING, definition, sp)
            : interpreter.evalBody(heap.cdr(definition), sp);
    return unbind(first, sp, value);
  }

  int lets(int forms, int sp) {
    return bindAndRun(heap.car(interpreter.requirePart(forms, sp)), Bare.ILLEGAL, forms, sp);
  }

  /** Binds one variable at a time, and runs the cdr of {@code forms}. */
  private int bindAndRun(int variables, Bare bare, int forms, int sp) {
    roots.stack[sp] = forms;
    int top = bindInTurn(variables, bare, sp + 1);
    return top == FAILED
        ? Word.SIGNAL
        : unbind(sp + 1, top, interpreter.evalBody(heap.cdr(roots.stack[sp]), top));
  }

  /** Binds each {@code (variable . init-body)} in turn; returns the new stack top. */
  int bindInTurn(int variables, Bare bare, int sp) {
    while (heap.isCons(variables)) {
      int element = heap.car(variables);
      int value = Word.NIL;
      if (heap.isCons(element)) {
        roots.stack[sp] = variables;
        roots.stack[sp + 1] = element;
        value = interpreter.evalBody(heap.cdr(element), sp + 2);
        if (value == Word.SIGNAL) {
          return FAILED;
        }
        variables = roots.stack[sp];
        element = heap.car(roots.stack[sp + 1]);
      } else if (bare == Bare.MISSING) {
        interpreter.requirePart(element, sp);
      } else if (bare == Bare.ILLEGAL) {
        interpreter.requireCons(element, sp);
      }
      sp = bind(element, value, sp);
      variables = heap.cdr(variables);
    }
    return sp;
  }

  int let(int forms, int sp) {
    roots.stack[sp] = interpreter.requirePart(forms, sp);
    int first = sp + 1;
    int top = first;
    // Each pair holds a variable and its value, until all are known and it becomes the binding.
    for (int rest = heap.car(forms); heap.isCons(rest); top += BINDING_WORDS) {
      int element = interpreter.requireCons(heap.car(rest), top);
      int init = interpreter.requirePart(heap.cdr(element), top);
      if (heap.isCons(heap.cdr(init))) {
        throw interpreter.error(Known.ERR_NUMBER_OF_ARGUMENTS, Word.NIL, top);
      }
      rest = evalPair(heap.car(element), heap.car(init), rest, top);
      if (rest == Word.SIGNAL) {
        return rest;
      }
    }
    for (int pair = first; pair < top; pair += BINDING_WORDS) {
      bind(roots.stack[pair], roots.stack[pair + 1], pair);
    }
    return unbind(first, top, interpreter.evalBody(heap.cdr(roots.stack[sp]), top));
  }

  int setq(int forms, int sp) {
    int top = sp;
    for (; heap.isCons(forms); top += BINDING_WORDS) {
      int rest = interpreter.requireCons(heap.cdr(forms), top);
      forms = evalPair(heap.car(forms), heap.car(rest), rest, top);
      if (forms == Word.SIGNAL) {
        return forms;
      }
    }
    int value = Word.NIL;
    for (int pair = sp; pair < top; pair += BINDING_WORDS) {
      value = roots.stack[pair + 1];
      heap.setValue(roots.stack[pair], value);
    }
    return value;
  }

  /** Pushes a variable and the value of a form; returns the cdr of {@code cursor}. */
  private int evalPair(int variable, int form, int cursor, int sp) {
    interpreter.reserve(sp);
    roots.stack[sp] = requireVariable(variable, sp);
    roots.stack[sp + 1] = cursor;
    int value = interpreter.eval(form, sp + BINDING_WORDS);
    if (value == Word.SIGNAL) {
      return value;
    }
    int rest = heap.cdr(roots.stack[sp + 1]);
    roots.stack[sp + 1] = value;
    return rest;
  }

  int push(int forms, int sp) {
    int rest = interpreter.requirePart(heap.cdr(interpreter.requirePart(forms, sp)), sp);
    if (evalPair(heap.car(rest), heap.car(forms), rest, sp) == Word.SIGNAL) {
      return Word.SIGNAL;
    }
    int old = interpreter.evalAtom(roots.stack[sp], sp);
    roots.top = sp + 1;
    int list = heap.cons(roots.stack[sp + 1], old);
    heap.setValue(roots.stack[sp], list);
    return list;
  }

  int pop(int forms, int sp) {
    int variable = requireVariable(heap.car(interpreter.requirePart(forms, sp)), sp);
    int list = interpreter.requireCons(interpreter.evalAtom(variable, sp), sp);
    heap.setValue(variable, heap.cdr(list));
    return heap.car(list);
  }

  int match(int forms, int sp) {
    roots.stack[sp] = interpreter.requirePart(forms, sp);
    int key = interpreter.eval(heap.car(forms), sp + 1);
    if (key == Word.SIGNAL) {
      return key;
    }
    for (int rest = heap.cdr(roots.stack[sp]); heap.isCons(rest); rest = heap.cdr(rest)) {
      int clause = interpreter.requirePart(heap.car(rest), sp);
      int top = fit(heap.car(clause), key, sp, sp, 0);
      if (top != FAILED) {
        return unbind(sp, top, interpreter.evalBody(heap.cdr(clause), top));
      }
    }
    return Word.NIL;
  }

  /** Binds a pattern's variables; on a misfit, undoes all bindings from {@code first} up. */
  private int fit(int pattern, int x, int first, int sp, int depth) {
    for (; heap.isCons(pattern) && !Patterns.isQuotation(vm, pattern); x = heap.cdr(x)) {
      if (!heap.isCons(x)) {
        return unbind(first, sp, FAILED);
      }
      if (heap.isCons(heap.car(pattern))) {
        roots.top = sp;
        vm.checkDepth(depth);
      }
      sp = fit(heap.car(pattern), heap.car(x), first, sp, depth + 1);
      if (sp == FAILED) {
        return sp;
      }
      pattern = heap.cdr(pattern);
    }
    if (heap.isSymbol(pattern) && pattern != Word.NIL) {
      return pattern == Word.T ? sp : bind(pattern, x, sp);
    }
    int literal = heap.isCons(pattern) ? heap.car(heap.cdr(pattern)) : pattern;
    return x == literal ? sp : unbind(first, sp, FAILED);
  }

  private int bind(int variable, int value, int sp) {
    interpreter.reserve(sp);
    int old = heap.value(requireVariable(variable, sp));
    roots.stack[sp] = old;
    roots.stack[sp + 1] = Word.boundSymbol(variable);
    heap.setValue(variable, value);
    return sp + BINDING_WORDS;
  }

  /** Undoes the bindings between two stack tops, unless an exit will; returns {@code outcome}. */
  int unbind(int first, int sp, int outcome) {
    if (outcome != Word.SIGNAL) {
      int[] stack = roots.stack;
      for (; sp > first; sp -= BINDING_WORDS) {
        heap.setValue(Word.symbolOf(stack[sp - 1]), stack[sp - BINDING_WORDS]);
      }
    }
    return outcome;
  }

  private int requireVariable(int x, int sp) {
    if (!Patterns.isVariable(heap, x)) {
      throw interpreter.error(
          heap.isSymbol(x) ? Known.ERR_VARIABLE : Known.ERR_ARGUMENT_TYPE, x, sp);
    }
    return x;
  }
}
