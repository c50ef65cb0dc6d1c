package utilisp.core.eval;

import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Calls built-ins for the interpreter. The commonest, on the commonest arguments, are answered here
 * without the root stack or the table. This is only speed: every other case goes to the built-in.
 */
final class Shortcuts {
  private static final int NONE = 0;
  private static final int CAR = 1;
  private static final int CDR = 2;
  private static final int CADR = 3;
  private static final int NULL = 4;
  private static final int ATOM = 5;
  private static final int INCREMENT = 6;
  private static final int DECREMENT = 7;
  private static final int EQ = 8;
  private static final int CONS = 9;

  /** From here on both must be fixnums. */
  private static final int SUM = 10;

  private static final int DIFFERENCE = 11;
  private static final int SAME = 12;
  private static final int LESS = 13;
  private static final int GREATER = 14;

  /** By shortcut, the names that it serves. */
  private static final String[][] NAMES = {
    {},
    {"car"},
    {"cdr"},
    {"cadr"},
    {"null", "not"},
    {"atom"},
    {"1+", "add1"},
    {"1-", "sub1"},
    {"eq"},
    {"cons"},
    {"+", "plus"},
    {"-", "difference"},
    {"="},
    {"<", "lessp"},
    {">", "greaterp"}
  };

  private static final int NO_ANSWER = Word.ABSENT;

  private Shortcuts() {}

  /** Fills in each built-in's shortcut. */
  static void install(Interpreter in) {
    for (byte shortcut = 0; shortcut < NAMES.length; shortcut++) {
      for (String name : NAMES[shortcut]) {
        in.shortcuts[in.vm.codes.entry(in.heap.definition(in.vm.symbols.intern(name)))] = shortcut;
      }
    }
  }

  static int call(Interpreter in, int id, int forms, int sp) {
    int shortcut = in.shortcuts[id];
    if (shortcut == NONE || !in.heap.isCons(forms)) {
      return finish(in, id, sp, forms, sp);
    }
    int first = in.heap.car(forms);
    int a = in.quickValue(first);
    if (a == Word.UNBOUND) {
      in.roots.stack[sp] = forms;
      a = in.evalPart(first, sp + 1);
      if (a == Word.SIGNAL) {
        return a;
      }
      forms = in.roots.stack[sp];
    }
    int rest = in.heap.cdr(forms);
    int answer;
    if (rest == Word.NIL) {
      answer = unary(in, shortcut, a);
      return answer != NO_ANSWER ? answer : finish(in, id, sp, rest, push(in, a, sp));
    }
    in.roots.stack[sp] = a;
    if (!in.heap.isCons(rest) || in.heap.cdr(rest) != Word.NIL) {
      return finish(in, id, sp, rest, sp + 1);
    }
    int second = in.heap.car(rest);
    int b = in.quickValue(second);
    if (b == Word.UNBOUND) {
      in.roots.stack[sp + 1] = rest;
      b = in.evalPart(second, sp + 2);
      // The form may have been lengthened meanwhile, which evalArguments would see.
      rest = b == Word.SIGNAL ? Word.NIL : in.heap.cdr(in.roots.stack[sp + 1]);
      if (rest != Word.NIL) {
        return finish(in, id, sp, rest, push(in, b, sp + 1));
      }
    }
    answer = b == Word.SIGNAL ? b : binary(in, shortcut, in.roots.stack[sp], b);
    return answer != NO_ANSWER ? answer : finish(in, id, sp, Word.NIL, push(in, b, sp + 1));
  }

  private static int push(Interpreter in, int word, int sp) {
    in.roots.stack[sp] = word;
    return sp + 1;
  }

  /** Evaluates the remaining argument forms, and calls the built-in itself. */
  private static int finish(Interpreter in, int id, int base, int forms, int sp) {
    int top = in.evalArguments(forms, sp);
    return top < 0 ? Word.SIGNAL : in.vm.codes.callBuiltin(id, base, top - base);
  }

  private static int unary(Interpreter in, int shortcut, int x) {
    return switch (shortcut) {
      case CAR -> car(in.heap, x);
      case CDR -> in.heap.isCons(x) ? in.heap.cdr(x) : NO_ANSWER;
      case CADR -> in.heap.isCons(x) ? car(in.heap, in.heap.cdr(x)) : NO_ANSWER;
      case NULL -> Word.bool(x == Word.NIL);
      case ATOM -> Word.bool(!in.heap.isCons(x));
      case INCREMENT -> Word.isFixnum(x) ? ifFits(Word.fixnumValue(x) + 1) : NO_ANSWER;
      case DECREMENT -> Word.isFixnum(x) ? ifFits(Word.fixnumValue(x) - 1) : NO_ANSWER;
      default -> NO_ANSWER;
    };
  }

  private static int car(Heap heap, int x) {
    return heap.isCons(x) ? heap.car(x) : NO_ANSWER;
  }

  private static int binary(Interpreter in, int shortcut, int a, int b) {
    if (shortcut >= SUM && !Word.isFixnum(a & b)) {
      return NO_ANSWER;
    }
    return switch (shortcut) {
      case EQ, SAME -> Word.bool(a == b);
      case CONS -> in.heap.roomAfterConses(1) >= 0 ? in.heap.consInRoom(a, b) : NO_ANSWER;
      case SUM -> ifFits(Word.fixnumValue(a) + Word.fixnumValue(b));
      case DIFFERENCE -> ifFits(Word.fixnumValue(a) - Word.fixnumValue(b));
      case LESS -> Word.bool(Word.fixnumValue(a) < Word.fixnumValue(b));
      case GREATER -> Word.bool(Word.fixnumValue(a) > Word.fixnumValue(b));
      default -> NO_ANSWER;
    };
  }

  /** Whether a result that does not fit wraps or grows is the built-in's business. */
  private static int ifFits(int value) {
    return Word.fitsFixnum(value) ? Word.fixnum(value) : NO_ANSWER;
  }
}
