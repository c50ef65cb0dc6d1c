package utilisp.core.eval;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Codes;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.SafePoints;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Evaluates the list structure in the heap.
 *
 * <p>Throughout this package {@code sp} is the first free cell of the root stack. It is stored in
 * {@code Roots.top} only before something that may allocate, signal or exit. A method that returns
 * a value may return {@code Word.SIGNAL} instead, and then its caller returns that at once, leaving
 * its bindings for the exit's target to undo.
 *
 * <p>The other classes are static and reach the heap through this one object, so that HotSpot sees
 * one heap and loads its array once.
 */
public final class Interpreter extends HeapUser {
  /** A frame holds the name and the operator, and then the arguments. */
  private static final int OPERATOR = 1;

  private static final int ARGUMENTS = CallStack.FRAME_WORDS;

  /** The two special forms that are common enough to be tested for first. */
  private static final int QUOTE = SpecialForm.QUOTE.marker();

  private static final int COND = SpecialForm.COND.marker();

  final Vm vm;
  final Roots roots;
  private final SafePoints safePoints;

  /** By built-in number; see {@link Shortcuts}. */
  final byte[] shortcuts = new byte[Codes.builtinCount()];

  @Nullable HotCode hotCode;

  public Interpreter(Vm vm) {
    super(vm);
    this.vm = vm;
    this.roots = vm.roots;
    this.safePoints = vm.safePoints;
  }

  /** Defines the special forms; the built-ins must be there already. */
  public void install() {
    SpecialForm.install(vm);
    Shortcuts.install(this);
  }

  public void setHotCode(@Nullable HotCode hotCode) {
    this.hotCode = hotCode;
  }

  public int eval(int form, int sp) {
    return heap.isCons(form) ? evalCall(form, sp) : evalAtom(form, sp);
  }

  int evalAtom(int atom, int sp) {
    if (!heap.isSymbol(atom)) {
      return atom;
    }
    int value = heap.value(atom);
    if (value == Word.UNBOUND) {
      throw error(Known.ERR_UNBOUND_VARIABLE, atom, sp);
    }
    return value;
  }

  /** Evaluates forms in order; the value is the last one's, or {@code nil}. */
  public int evalBody(int forms, int sp) {
    if (!heap.isCons(forms) || heap.cdr(forms) != Word.NIL) {
      return evalEach(forms, sp);
    }
    int form = heap.car(forms);
    if (!heap.isCons(form)) {
      return evalAtom(form, sp);
    }
    roots.stack[sp] = forms; // Reports find the form that is running by its cursor.
    return evalCall(form, sp + 1);
  }

  private int evalEach(int forms, int sp) {
    int value = Word.NIL;
    for (; heap.isCons(forms); forms = next(roots.stack[sp], sp)) {
      roots.stack[sp] = forms;
      value = eval(heap.car(forms), sp + 1);
      if (value == Word.SIGNAL) {
        break;
      }
    }
    return value;
  }

  /** Takes a cell though it has nothing to keep, so that all recursion overflows the root stack. */
  int evalTail(int form, int sp) {
    if (!heap.isCons(form)) {
      return evalAtom(form, sp);
    }
    roots.stack[sp] = Word.NIL;
    return evalCall(form, sp + 1);
  }

  int evalCall(int form, int sp) {
    if (sp > safePoints.limit) {
      form = poll(form, sp);
      if (isWatchedBuiltin(form)) {
        return evalWatchedBuiltin(form, sp);
      }
    }
    int head = heap.car(form);
    int forms = heap.cdr(form);
    int name = heap.isSymbol(head) ? head : Word.NIL;
    int operator = name == head ? heap.definition(head) : head;
    if (Word.isMarker(operator)) {
      if (operator == QUOTE) {
        return heap.car(requireCons(forms, sp));
      }
      return operator == COND
          ? Sequences.cond(this, forms, sp)
          : evalSpecial(name, operator, forms, sp);
    }
    if (heap.isCons(operator)) {
      if (heap.car(operator) != vm.symbol(Known.LAMBDA)) {
        return evalMacro(name, operator, forms, sp);
      }
    } else if (!heap.is(Kind.CODE, operator)) {
      throw error(Known.ERR_FUNCTION, operator, sp);
    } else if (heap.raw(operator, Format.CODE_ENTRY) >= 0) {
      return Shortcuts.call(this, heap.raw(operator, Format.CODE_ENTRY), forms, sp);
    }
    return evalFunctionCall(name, operator, forms, sp);
  }

  private int poll(int form, int sp) {
    roots.stack[sp] = form;
    safePoints.poll(sp + 1, 0);
    return roots.stack[sp];
  }

  private int evalFunctionCall(int name, int operator, int forms, int sp) {
    roots.stack[sp + OPERATOR] = operator;
    roots.stack[sp] = name;
    int top = evalArguments(forms, sp + ARGUMENTS);
    return top < 0 ? Word.SIGNAL : invoke(sp, top - sp - ARGUMENTS);
  }

  private boolean isWatchedBuiltin(int form) {
    int head = heap.car(form);
    int operator = safePoints.isWatched() && heap.isSymbol(head) ? heap.definition(head) : Word.NIL;
    return !Word.isMarker(operator)
        && heap.is(Kind.CODE, operator)
        && vm.codes.isPredefined(operator);
  }

  /** Polls again after the arguments, so that a profile tells the built-in's work from theirs. */
  private int evalWatchedBuiltin(int form, int frame) {
    roots.stack[frame] = heap.car(form);
    roots.stack[frame + OPERATOR] = heap.definition(heap.car(form));
    int top = evalArguments(heap.cdr(form), frame + ARGUMENTS);
    return top < 0 ? Word.SIGNAL : apply(frame, top - frame - ARGUMENTS);
  }

  /** Pushes the values of the forms; returns the new stack top, or -1 for an exit. */
  int evalArguments(int forms, int sp) {
    for (; heap.isCons(forms); sp++) {
      int form = heap.car(forms);
      forms = heap.cdr(forms);
      int value;
      if (heap.isCons(form)) {
        roots.stack[sp] = forms;
        value = evalCall(form, sp + 1);
        if (value == Word.SIGNAL) {
          return -1;
        }
        forms = roots.stack[sp];
      } else {
        reserve(sp);
        value = evalAtom(form, sp);
      }
      roots.stack[sp] = value;
    }
    return sp;
  }

  private int evalSpecial(int name, int marker, int forms, int sp) {
    if (marker == Word.UNBOUND) {
      roots.top = sp;
      return vm.errors.undefinedFunction(name, forms);
    }
    return switch (SpecialForm.of(marker)) {
      case QUOTE, FUNCTION -> heap.car(requireCons(forms, sp));
      case COMMENT -> Word.NIL;
      case PROGN -> evalBody(forms, sp);
      case PROG1 -> Sequences.keeping(this, 0, forms, sp);
      case PROG2 -> Sequences.keeping(this, 1, forms, sp);
      case AND -> Sequences.and(this, forms, sp);
      case OR -> Sequences.or(this, forms, sp);
      case COND -> Sequences.cond(this, forms, sp);
      case SELECTQ -> Sequences.selectq(this, forms, sp);
      case SETQ -> Bindings.setq(this, forms, sp);
      case PUSH -> Bindings.push(this, forms, sp);
      case POP -> Bindings.pop(this, forms, sp);
      case LET -> Bindings.let(this, forms, sp);
      case LETS -> Bindings.lets(this, forms, sp);
      case MATCH -> Bindings.match(this, forms, sp);
      case PROG -> Control.prog(this, forms, sp);
      case GO -> Control.go(this, forms, sp);
      case LOOP -> Control.loop(this, forms, sp);
      case CATCH -> Control.catching(this, forms, sp);
      case UNWIND_PROTECT -> Control.unwindProtect(this, forms, sp);
    };
  }

  private int evalMacro(int name, int operator, int forms, int sp) {
    if (heap.car(operator) != vm.symbol(Known.MACRO)) {
      throw error(Known.ERR_FUNCTION, operator, sp);
    }
    roots.stack[sp] = name;
    roots.stack[sp + OPERATOR] = heap.cdr(operator);
    roots.stack[sp + ARGUMENTS] = forms;
    int expansion = apply(sp, 1);
    if (expansion == Word.SIGNAL) {
      return expansion;
    }
    return evalTail(expansion, sp);
  }

  /**
   * Calls a function argument. The frame holds the name to show for a lambda expression ({@code
   * nil} for none), the function, and the arguments.
   */
  public int apply(int frame, int count) {
    int sp = frame + ARGUMENTS + count;
    if (sp > safePoints.limit) {
      safePoints.poll(sp, 0);
    }
    int function = roots.stack[frame + OPERATOR];
    if (heap.isSymbol(function)) {
      int name = function;
      function = heap.definition(name);
      if (Word.isMarker(function)) {
        roots.top = sp;
        return vm.errors.undefinedFunction(name, vm.calls.innermostName());
      }
      roots.stack[frame] = name;
      roots.stack[frame + OPERATOR] = function;
    }
    if (!isFunction(function)) {
      throw error(Known.ERR_FUNCTION, function, sp);
    }
    return invoke(frame, count);
  }

  /** Whether a value is a lambda expression or a code piece. */
  public boolean isFunction(int value) {
    return heap.isCons(value)
        ? heap.car(value) == vm.symbol(Known.LAMBDA)
        : heap.is(Kind.CODE, value);
  }

  private int invoke(int frame, int count) {
    int function = roots.stack[frame + OPERATOR];
    if (!heap.isCons(function)) {
      return vm.codes.call(function, frame + ARGUMENTS, count);
    }
    NativeFunction compiled = hotCode == null ? null : hotCode.forCall(frame, count);
    return compiled == null
        ? interpretCall(frame, count)
        : compiled.apply(frame + ARGUMENTS, count);
  }

  /** {@link #apply} for a lambda expression, whatever hot code there is. */
  public int interpretCall(int frame, int count) {
    int lambda = roots.stack[frame + OPERATOR];
    roots.stack[frame + OPERATOR] = CallStack.FRAME;
    return Bindings.call(this, heap.cdr(lambda), frame + ARGUMENTS, count);
  }

  /** Runs the items of a {@code prog} or a {@code loop}, beginning with the tail {@code from}. */
  public int repeat(int kind, int items, int from, int sp) {
    return Control.repeat(this, kind, items, from, sp);
  }

  /** The cdr, for loops that neither push nor call: code can be circular. It moves nothing. */
  int next(int cell, int sp) {
    if (safePoints.hasWorkWaiting()) {
      roots.top = sp;
      safePoints.checkInterrupt();
    }
    return heap.cdr(cell);
  }

  /** For loops that push without calling. It moves nothing. */
  void reserve(int sp) {
    if (sp > roots.limit()) {
      roots.top = sp;
      heap.reserveStack(sp);
    }
  }

  int requireCons(int x, int sp) {
    if (!heap.isCons(x)) {
      throw error(Known.ERR_ARGUMENT_TYPE, x, sp);
    }
    return x;
  }

  /** Checks that a special form has the part that {@code forms} should start with. */
  int requirePart(int forms, int sp) {
    if (!heap.isCons(forms)) {
      throw Mistakes.missingPart(this, sp);
    }
    return forms;
  }

  /** Checks that a part of a special form is a cons; {@code rule} tells the user why it must be. */
  int requireShape(int x, String rule, int sp) {
    if (!heap.isCons(x)) {
      throw Mistakes.misshapen(this, x, rule, sp);
    }
    return x;
  }

  public Unwind error(Known handler, int what, int sp) {
    roots.top = sp;
    return vm.errors.signalInFunction(handler, what);
  }
}
