package utilisp.core.eval;

import utilisp.core.vm.Codes;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Calls built-ins for the interpreter. The commonest, on the commonest arguments, are answered here
 * without the root stack or the table. This is only speed: every other case goes to the built-in.
 */
final class Shortcuts {
  private static final int NONE = 0;
  private static final int CAR = 1;
  private static final int CDR = 2;
  private static final int NULL = 3;
  private static final int ATOM = 4;
  private static final int INCREMENT = 5;
  private static final int DECREMENT = 6;

  /** From here on they take two arguments. */
  private static final int EQ = 7;

  private static final int CONS = 8;

  /** From here on both must be fixnums. */
  private static final int SUM = 9;

  private static final int DIFFERENCE = 10;
  private static final int SAME = 11;
  private static final int LESS = 12;
  private static final int GREATER = 13;

  /** By shortcut, the names that it serves. */
  private static final String[][] NAMES = {
    {},
    {"car"},
    {"cdr"},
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

  private final Vm vm;
  private final Heap heap;
  private final Roots roots;
  private final Codes codes;
  private final Interpreter interpreter;
  private final byte[] byBuiltin = new byte[Codes.builtinCount()];

  Shortcuts(Vm vm, Interpreter interpreter) {
    this.vm = vm;
    this.heap = vm.heap;
    this.roots = vm.roots;
    this.codes = vm.codes;
    this.interpreter = interpreter;
  }

  void install() {
    for (byte shortcut = 0; shortcut < NAMES.length; shortcut++) {
      for (String name : NAMES[shortcut]) {
        byBuiltin[codes.entry(heap.definition(vm.symbols.intern(name)))] = shortcut;
      }
    }
  }

  int call(int id, int forms, int sp) {
    int shortcut = byBuiltin[id];
    if (shortcut == NONE || !heap.isCons(forms)) {
      return finish(id, sp, forms, sp);
    }
    roots.stack[sp] = forms;
    int a = interpreter.eval(heap.car(forms), sp + 1);
    if (a == Word.SIGNAL) {
      return a;
    }
    forms = heap.cdr(roots.stack[sp]);
    int answer = shortcut < EQ && forms == Word.NIL ? unary(shortcut, a) : NO_ANSWER;
    if (answer != NO_ANSWER) {
      return answer;
    }
    roots.stack[sp] = a;
    if (shortcut < EQ || !heap.isCons(forms) || heap.cdr(forms) != Word.NIL) {
      return finish(id, sp, forms, sp + 1);
    }
    int b = interpreter.eval(heap.car(forms), sp + 1);
    answer = b == Word.SIGNAL ? b : binary(shortcut, roots.stack[sp], b);
    if (answer != NO_ANSWER) {
      return answer;
    }
    roots.stack[sp + 1] = b;
    return finish(id, sp, Word.NIL, sp + 2);
  }

  /** Evaluates the remaining argument forms, and calls the built-in itself. */
  private int finish(int id, int base, int forms, int sp) {
    int top = interpreter.evalArguments(forms, sp);
    return top < 0 ? Word.SIGNAL : codes.callBuiltin(id, base, top - base);
  }

  private int unary(int shortcut, int x) {
    return switch (shortcut) {
      case CAR -> heap.isCons(x) ? heap.car(x) : NO_ANSWER;
      case CDR -> heap.isCons(x) ? heap.cdr(x) : NO_ANSWER;
      case NULL -> Word.bool(x == Word.NIL);
      case ATOM -> Word.bool(!heap.isCons(x));
      case INCREMENT -> Word.isFixnum(x) ? ifFits(Word.fixnumValue(x) + 1) : NO_ANSWER;
      case DECREMENT -> Word.isFixnum(x) ? ifFits(Word.fixnumValue(x) - 1) : NO_ANSWER;
      default -> NO_ANSWER;
    };
  }

  private int binary(int shortcut, int a, int b) {
    if (shortcut >= SUM && !Word.isFixnum(a & b)) {
      return NO_ANSWER;
    }
    return switch (shortcut) {
      case EQ, SAME -> Word.bool(a == b);
      case CONS -> {
        int cons = heap.tryCons(a, b);
        yield cons == Word.NIL ? NO_ANSWER : cons;
      }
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
