package utilisp.core.eval;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Detour;
import utilisp.core.vm.Evaluator;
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
 * <p>While a subform is evaluated, the cons that holds it, its <em>cursor</em>, lies in the cell
 * below that evaluation's {@code sp}. The interpreter needs it there anyway, to go on afterwards,
 * and {@link FormsInProgress} reads the cursors back when a report asks what was running. A form
 * that is no part of the one around it gets a marker of {@link CallStack} instead.
 *
 * <p>The other classes are static and reach the heap through this one object, so that HotSpot sees
 * one heap and loads its array once.
 */
public final class Interpreter extends Evaluator {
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

  /** Null while forms are observed, since hot code would hide them. */
  @Nullable HotCode hotCode;

  private @Nullable HotCode installedHotCode;
  private @Nullable FormListener listener;
  private @Nullable FormInterceptor interceptor;
  private final List<CallWatcher> callWatchers = new ArrayList<>();

  /** Whether there are any, in a form that costs a call only one test. */
  private boolean callsWatched;

  /** Whether the next form has been through the interceptor already. */
  private boolean intercepted;

  public Interpreter(Vm vm) {
    super(vm);
    this.vm = vm;
    this.roots = vm.roots;
    this.safePoints = vm.safePoints;
  }

  public static Interpreter of(Vm vm) {
    return (Interpreter) vm.interpreter;
  }

  /** Defines the special forms; the built-ins must be there already. */
  public void install() {
    SpecialForm.install(vm);
    Shortcuts.install(this);
  }

  public void setHotCode(@Nullable HotCode hotCode) {
    installedHotCode = hotCode;
    observersChanged();
  }

  public void setFormListener(@Nullable FormListener listener) {
    this.listener = listener;
    observersChanged();
  }

  /** Returns the interceptor before. */
  public @Nullable FormInterceptor setInterceptor(@Nullable FormInterceptor interceptor) {
    FormInterceptor before = this.interceptor;
    this.interceptor = interceptor;
    observersChanged();
    return before;
  }

  /** A later watcher is given the stand-ins of the earlier ones. Adding one again does nothing. */
  public void addCallWatcher(CallWatcher watcher) {
    if (!callWatchers.contains(watcher)) {
      callWatchers.add(watcher);
      observersChanged();
      if (installedHotCode != null) {
        // Built-ins and compiled code reach hot code without passing through here.
        installedHotCode.throwAllAway();
      }
    }
  }

  public void removeCallWatcher(CallWatcher watcher) {
    callWatchers.remove(watcher);
    observersChanged();
  }

  /**
   * Observers of forms are called from the safe point that every form passes, so they need no test.
   */
  private void observersChanged() {
    boolean observed = listener != null || interceptor != null;
    callsWatched = !callWatchers.isEmpty();
    hotCode = observed || callsWatched ? null : installedHotCode;
    safePoints.observe(observed);
  }

  @Override
  public int eval(int form, int sp) {
    return evalMarked(form, CallStack.EVALUATING, sp);
  }

  @Override
  public int evalBody(int forms, int sp) {
    roots.stack[sp] = CallStack.BODY;
    return evalForms(forms, sp + 1);
  }

  /** Evaluates the form that the interceptor has been given. */
  public int evalIntercepted(int form, int sp) {
    intercepted = true;
    return evalCall(form, sp);
  }

  private int evalMarked(int form, int marker, int sp) {
    roots.stack[sp] = form;
    roots.stack[sp + 1] = marker;
    return evalPart(form, sp + 2);
  }

  /** Evaluates a subform, whose cursor the caller has stored. */
  int evalPart(int form, int sp) {
    if (heap.isCons(form)) {
      return evalCall(form, sp);
    }
    int value = valueOf(form);
    return value != Word.UNBOUND ? value : unbound(form, sp);
  }

  /** An atom's value, or {@code Word.UNBOUND}. */
  int valueOf(int atom) {
    return heap.isSymbol(atom) ? heap.value(atom) : atom;
  }

  /** A form's value if getting it can move nothing, and otherwise {@code Word.UNBOUND}. */
  int quickValue(int form) {
    return heap.isCons(form) ? Word.UNBOUND : valueOf(form);
  }

  private int unbound(int variable, int sp) {
    try {
      throw error(Known.ERR_UNBOUND_VARIABLE, variable, sp);
    } catch (Detour detour) {
      return recover(sp);
    }
  }

  /** The value of a variable that a special form is about to assign. */
  int requireValue(int variable, int sp) {
    int value = heap.value(variable);
    if (value == Word.UNBOUND) {
      throw error(Known.ERR_UNBOUND_VARIABLE, variable, sp);
    }
    return value;
  }

  /** Evaluates subforms in order; the value is the last one's, or {@code nil}. */
  int evalForms(int forms, int sp) {
    if (!heap.isCons(forms) || heap.cdr(forms) != Word.NIL) {
      return evalEach(forms, sp);
    }
    roots.stack[sp] = forms;
    return evalPart(heap.car(forms), sp + 1);
  }

  /** The same, but it takes even a lone form's cdr only once the form has been evaluated. */
  int evalEach(int forms, int sp) {
    int value = Word.NIL;
    for (; heap.isCons(forms); forms = advance(sp)) {
      roots.stack[sp] = forms;
      value = evalPart(heap.car(forms), sp + 1);
      if (value == Word.SIGNAL) {
        break;
      }
    }
    return value;
  }

  int evalCall(int form, int sp) {
    try {
      if (sp > safePoints.limit) {
        boolean observable = !intercepted;
        intercepted = false;
        form = poll(form, observable, sp);
        if (observable && interceptor != null) {
          return interceptor.evaluate(sp);
        }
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
    } catch (Detour detour) {
      return recover(sp);
    }
  }

  private int poll(int form, boolean observable, int sp) {
    roots.stack[sp] = form;
    safePoints.poll(sp + 1, 0);
    if (observable && listener != null) {
      int chosen = listener.evaluating(roots.stack[sp]);
      roots.stack[sp] = chosen;
    }
    return roots.stack[sp];
  }

  @Override
  public int recover(int sp) {
    if (!vm.exits.resumesAbove(sp)) {
      return Word.SIGNAL;
    }
    int given = vm.exits.endDetour(sp);
    return vm.exits.isJump() ? eval(given, sp) : given;
  }

  @Override
  public int leaveCall(int frame) {
    return vm.exits.endsAt(frame) ? endCall(frame) : Word.SIGNAL;
  }

  private int endCall(int frame) {
    int given = vm.exits.endDetour(frame);
    if (!vm.exits.isJump()) {
      return given;
    }
    for (; given != Word.NIL; given = heap.cdr(given)) {
      heap.push(heap.car(given));
    }
    return apply(frame, roots.top - frame - ARGUMENTS);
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
      int value = quickValue(form);
      if (value == Word.UNBOUND) {
        roots.stack[sp] = forms;
        value = evalPart(form, sp + 1);
        if (value == Word.SIGNAL) {
          return -1;
        }
        forms = roots.stack[sp];
      } else {
        reserve(sp, 0);
      }
      roots.stack[sp] = value;
      forms = heap.cdr(forms);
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
      case PROGN -> evalForms(forms, sp);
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
    return evalMarked(expansion, CallStack.EXPANSION, sp);
  }

  @Override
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

  @Override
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
    NativeFunction compiled = null;
    if (hotCode != null) {
      compiled = hotCode.forCall(frame, count);
    } else if (callsWatched) {
      watchCall(frame, count);
    }
    return compiled == null
        ? interpretCall(frame, count)
        : compiled.apply(frame + ARGUMENTS, count);
  }

  private void watchCall(int frame, int count) {
    for (CallWatcher watcher : callWatchers) {
      roots.top = frame + ARGUMENTS + count;
      int lambda = watcher.calling(roots.stack[frame], roots.stack[frame + OPERATOR]);
      roots.stack[frame + OPERATOR] = lambda;
    }
  }

  /** {@link #apply} for a lambda expression, whatever hot code there is. */
  public int interpretCall(int frame, int count) {
    int lambda = roots.stack[frame + OPERATOR];
    roots.stack[frame + OPERATOR] = CallStack.FRAME;
    if (roots.stack[frame] == Word.NIL) {
      roots.stack[frame] = lambda;
    }
    try {
      return Bindings.call(this, heap.cdr(lambda), frame + ARGUMENTS, count);
    } catch (Detour detour) {
      return leaveOrRethrow(frame, detour);
    }
  }

  /** An error in binding the parameters belongs to the calling form, which must see it thrown. */
  private int leaveOrRethrow(int frame, Detour detour) {
    if (!vm.exits.endsAt(frame)) {
      throw detour;
    }
    return endCall(frame);
  }

  @Override
  public int repeat(int kind, int items, int from, int sp) {
    roots.stack[sp] = CallStack.BODY;
    return Control.repeat(this, kind, items, from, sp + 1);
  }

  /** The cdr, for loops that neither push nor call: code can be circular. It moves nothing. */
  int next(int cell, int sp) {
    if (safePoints.hasWorkWaiting()) {
      roots.top = sp;
      safePoints.checkInterrupt();
    }
    return heap.cdr(cell);
  }

  /** The same for the cursor in a cell, which stays on the stack as the place of an interrupt. */
  int advance(int cell) {
    return next(roots.stack[cell], cell + 1);
  }

  /** Makes room for pushing so many cells without calling. It moves nothing. */
  void reserve(int sp, int cells) {
    if (sp + cells > roots.limit()) {
      roots.top = sp;
      heap.reserveStack(sp + cells);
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

  @Override
  public Unwind error(Known handler, int what, int sp) {
    roots.top = sp;
    return vm.errors.signalInFunction(handler, what);
  }
}
