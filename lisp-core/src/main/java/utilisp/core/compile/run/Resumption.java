package utilisp.core.compile.run;

import java.util.Arrays;
import utilisp.core.compile.ir.Mapper;
import utilisp.core.compile.ir.Step;
import utilisp.core.eval.HotCode;
import utilisp.core.eval.Interpreter;
import utilisp.core.eval.Patterns;
import utilisp.core.eval.SpecialForm;
import utilisp.core.list.Mapping;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Exits;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Finishes deoptimized calls. It goes inward through the captured {@link Step}s and lays each out
 * in the root stack as the interpreter would have; on the way out, it has the interpreter do the
 * rest of each. A step's words are stale once the innermost step has begun.
 */
final class Resumption {
  private static final SpecialForm[] SPECIAL_FORMS = SpecialForm.values();
  private static final Mapper[] MAPPERS = Mapper.values();
  private static final int BINDING_WORDS = 2;

  /** Of a form in progress: the form, and {@link CallStack#EVALUATING}. */
  private static final int NOTE_WORDS = 2;

  // The words of a mapping, after its ordinal.
  private static final int FUNCTION = 0;
  private static final int KEY = 1;
  private static final int REST = 2;
  private static final int ITEM = 3;
  private static final int RESULT = 4;
  private static final int LAST = 5;

  private final Vm vm;
  private final Heap heap;
  private final Roots roots;
  private final Interpreter interpreter;
  private final ResidualForms residuals;

  /** Each is taken off as it is laid out. */
  private final CapturedSteps steps;

  Resumption(Vm vm, ResidualForms residuals, CapturedSteps steps) {
    this.vm = vm;
    this.heap = vm.heap;
    this.roots = vm.roots;
    this.interpreter = Interpreter.of(vm);
    this.residuals = residuals;
    this.steps = steps;
  }

  /** Runs the outermost step that is left, with all inside it. */
  int run(int sp) {
    Step.Kind kind = steps.topKind();
    int[] words = steps.pop();
    roots.top = sp;
    heap.reserveStack(sp + words.length);
    return switch (kind) {
      case EVALUATE -> interpreter.eval(words[0], sp);
      case VALUE -> words[0];
      case CALL -> interpreter.apply(sp, lay(words, 0, sp) - sp - CallStack.FRAME_WORDS);
      case INTERPRETED_CALL ->
          interpreter.interpretCall(sp, lay(words, 0, sp) - sp - CallStack.FRAME_WORDS);
      case FORM -> inForm(words[0], sp);
      case FRAME -> inFrame(words[0], Word.fixnumValue(words[1]), sp);
      case BINDING -> unbind(sp, bind(words[0], words[1], sp), run(sp + BINDING_WORDS));
      case KEEP -> run(lay(words, 0, sp)) == Word.SIGNAL ? Word.SIGNAL : roots.stack[sp];
      case STATEMENT ->
          run(lay(words, 0, sp)) == Word.SIGNAL ? Word.SIGNAL : heap.cdr(roots.stack[sp]);
      case ARGUMENT -> inArgument(sp, lay(words, 0, sp));
      case BLOCK -> inBlock(Word.fixnumValue(words[0]), words[1], sp);
      case TAKEN_BLOCK -> inTakenBlock(sp);
      case CATCH -> inCatch(words[0], sp);
      case MAPPING -> inMapping(MAPPERS[Word.fixnumValue(words[0])], sp, lay(words, 1, sp));
      case SEQUENCE ->
          inSpecialForm(kind, SPECIAL_FORMS[Word.fixnumValue(words[0])], sp, lay(words, 1, sp));
      case INITIALIZATION ->
          inInitialization(SPECIAL_FORMS[Word.fixnumValue(words[0])], sp, lay(words, 1, sp));
      case TEST -> inSpecialForm(kind, SpecialForm.COND, sp, lay(words, 0, sp));
      case ASSIGNMENT -> inSpecialForm(kind, SpecialForm.SETQ, sp, lay(words, 0, sp));
      case LET -> inLet(sp, lay(words, 0, sp));
      case PUSH -> inSpecialForm(kind, SpecialForm.PUSH, sp, lay(words, 0, sp));
    };
  }

  /** Copies the words from one on into the stack; returns the new top. */
  private int lay(int[] words, int first, int sp) {
    System.arraycopy(words, first, roots.stack, sp, words.length - first);
    return sp + words.length - first;
  }

  private int inForm(int form, int sp) {
    roots.stack[sp] = form;
    roots.stack[sp + 1] = CallStack.EVALUATING;
    try {
      return run(sp + NOTE_WORDS);
    } catch (Unwind unwind) {
      return interpreter.recover(sp + NOTE_WORDS);
    }
  }

  /** The interpreter's frame: a spent cell for each argument, an end mark, and the bindings. */
  private int inFrame(int name, int parameters, int frame) {
    int count = steps.bindingsOnTop(parameters);
    int first = frame + CallStack.FRAME_WORDS + count + 1;
    roots.stack[frame] = name;
    roots.stack[frame + 1] = CallStack.FRAME;
    Arrays.fill(roots.stack, frame + CallStack.FRAME_WORDS, first, Word.NIL);
    roots.stack[first - 1] = Word.ABSENT;
    int sp = first;
    for (int i = 0; i < count; i++) {
      int[] binding = steps.pop();
      sp = bind(binding[0], binding[1], sp);
    }
    roots.stack[sp] = Word.NIL; // Parts these bindings from those of a let.
    int outcome = runToOutcome(sp + 1);
    return outcome == Word.SIGNAL ? interpreter.leaveCall(frame) : unbind(first, sp, outcome);
  }

  private int runToOutcome(int sp) {
    try {
      return run(sp);
    } catch (Unwind unwind) {
      return Word.SIGNAL;
    }
  }

  private int bind(int symbol, int value, int sp) {
    roots.stack[sp] = heap.value(symbol);
    roots.stack[sp + 1] = Word.boundSymbol(symbol);
    heap.setValue(symbol, value);
    return sp + BINDING_WORDS;
  }

  private int unbind(int first, int end, int outcome) {
    if (outcome != Word.SIGNAL) {
      roots.top = end;
      heap.unwindTo(first);
    }
    return outcome;
  }

  private int inSpecialForm(Step.Kind kind, SpecialForm special, int sp, int top) {
    return evalResidual(kind, special, sp, top, run(top));
  }

  private int evalResidual(Step.Kind kind, SpecialForm special, int sp, int top, int value) {
    if (value == Word.SIGNAL) {
      return value;
    }
    roots.stack[top] = value;
    roots.top = top + 1;
    return interpreter.eval(residuals.make(kind, special, sp, top), sp);
  }

  /**
   * Evaluates the later bindings' forms before the residual form is made, since they may yet change
   * the body. A malformed binding is left for the residual form to report.
   */
  private int inLet(int sp, int top) {
    int value = run(top);
    while (value != Word.SIGNAL && startsWithLetBinding(heap.cdr(roots.stack[top - 1]))) {
      int cursor = heap.cdr(roots.stack[top - 1]);
      int binding = heap.car(cursor);
      roots.stack[top - 1] = value;
      roots.stack[top++] = heap.car(binding);
      roots.stack[top++] = cursor;
      reserve(top);
      value = interpreter.eval(heap.car(heap.cdr(binding)), top);
    }
    return evalResidual(Step.Kind.LET, SpecialForm.LET, sp, top, value);
  }

  private boolean startsWithLetBinding(int bindings) {
    int binding = heap.isCons(bindings) ? heap.car(bindings) : Word.NIL;
    return heap.isCons(binding)
        && Patterns.isVariable(heap, heap.car(binding))
        && heap.isCons(heap.cdr(binding))
        && !heap.isCons(heap.cdr(heap.cdr(binding)));
  }

  /** The same for variables that are bound in turn. The step's cells move up past each binding. */
  private int inInitialization(SpecialForm special, int first, int top) {
    int sp = first;
    int value = run(top);
    while (value != Word.SIGNAL) {
      int parts = roots.stack[sp];
      int element = roots.stack[sp + 1];
      int cursor = heap.cdr(roots.stack[sp + 2]);
      int variable = heap.isCons(element) ? heap.car(element) : element;
      if (!Patterns.isVariable(heap, variable)
          || !heap.isCons(cursor)
          || !(special == SpecialForm.PROG || heap.isCons(heap.car(cursor)))) {
        break;
      }
      int next = heap.car(cursor);
      sp = bind(variable, value, sp);
      top = lay(new int[] {parts, next, cursor}, 0, sp);
      reserve(top);
      value = heap.isCons(next) ? interpreter.evalBody(heap.cdr(next), top) : Word.NIL;
    }
    return unbind(first, sp, evalResidual(Step.Kind.INITIALIZATION, special, sp, top, value));
  }

  /** It moves nothing. */
  private void reserve(int top) {
    roots.top = top;
    heap.reserveStack(top);
  }

  /** The cells hold the form, the callee, the earlier arguments and the cursor. */
  private int inArgument(int sp, int top) {
    int value = run(top);
    if (value == Word.SIGNAL) {
      return value;
    }
    int[] stack = roots.stack;
    int frame = sp + NOTE_WORDS;
    System.arraycopy(stack, sp + 1, stack, frame + 1, top - sp - 1);
    stack[sp + 1] = CallStack.EVALUATING;
    stack[frame] = heap.isSymbol(heap.car(stack[sp])) ? heap.car(stack[sp]) : Word.NIL;
    try {
      for (int cell = top + NOTE_WORDS - 1; ; cell++) {
        int rest = heap.cdr(roots.stack[cell]);
        roots.stack[cell] = value;
        if (!heap.isCons(rest)) {
          return interpreter.apply(frame, cell + 1 - frame - CallStack.FRAME_WORDS);
        }
        roots.top = cell + 1;
        heap.push(rest);
        value = interpreter.eval(heap.car(rest), cell + 2);
        if (value == Word.SIGNAL) {
          return value;
        }
      }
    } catch (Unwind unwind) {
      return interpreter.recover(frame);
    }
  }

  private int inBlock(int kind, int items, int target) {
    Exits exits = vm.exits;
    exits.enter(target, kind, items);
    int from = runToOutcome(target + Exits.TARGET_WORDS);
    if (from == Word.SIGNAL) {
      if (!exits.arrives(target)) {
        return from;
      }
      from = exits.takeValue();
      if (!exits.isJump()) {
        exits.leave(target);
        return from;
      }
    }
    exits.leave(target);
    return interpreter.repeat(kind, roots.stack[target], from, target);
  }

  /** The interpreter's own cursor lies just below; see {@link HotCode#runLoop}. */
  private int inTakenBlock(int sp) {
    int from = run(sp);
    if (from == Word.SIGNAL) {
      return from;
    }
    roots.stack[sp - 1] = from;
    return Word.ABSENT;
  }

  private int inCatch(int tag, int target) {
    vm.exits.enter(target, Exits.CATCH, tag);
    return vm.exits.endCatch(target, runToOutcome(target + Exits.TARGET_WORDS));
  }

  private int inMapping(Mapper mapper, int sp, int top) {
    for (int value = run(top); value != Word.SIGNAL; value = callMapped(mapper, sp)) {
      roots.top = top;
      int ending = use(mapper, value, sp);
      if (ending != Word.ABSENT) {
        return ending;
      }
      int[] stack = roots.stack;
      stack[sp + REST] = heap.cdr(stack[sp + REST]);
      if (!heap.isCons(stack[sp + REST])) {
        return mapper.use == Mapper.Use.JOIN
            ? Mapping.joinAll(vm, stack[sp + RESULT])
            : stack[sp + RESULT];
      }
    }
    return Word.SIGNAL;
  }

  /** Returns the mapping's own value if this one ends it, and otherwise {@code Word.ABSENT}. */
  private int use(Mapper mapper, int value, int sp) {
    int[] stack = roots.stack;
    boolean holds = value != Word.NIL;
    return switch (mapper.use) {
      case DROP -> Word.ABSENT;
      case COLLECT, JOIN -> append(value, sp);
      case FILTER -> holds ? append(heap.car(stack[sp + REST]), sp) : Word.ABSENT;
      case SOME -> holds ? stack[sp + REST] : Word.ABSENT;
      case ASS -> holds ? stack[sp + ITEM] : Word.ABSENT;
      case EVERY -> holds ? Word.ABSENT : Word.NIL;
    };
  }

  private int append(int element, int sp) {
    int cell = heap.cons(element, Word.NIL);
    int[] stack = roots.stack;
    if (stack[sp + LAST] == Word.NIL) {
      stack[sp + RESULT] = cell;
    } else {
      heap.setFreshCdr(stack[sp + LAST], cell);
    }
    stack[sp + LAST] = cell;
    return Word.ABSENT;
  }

  private int callMapped(Mapper mapper, int sp) {
    int[] stack = roots.stack;
    int item = mapper.passesTails ? stack[sp + REST] : heap.car(stack[sp + REST]);
    if (mapper == Mapper.ASS) {
      stack[sp + ITEM] = item;
      vm.builtin = Codes.builtinNumber("ass");
      item = heap.car(vm.check.cons(item));
    }
    return mapper.takesKey()
        ? vm.tryCall(stack[sp + FUNCTION], stack[sp + KEY], item)
        : vm.tryCall(stack[sp + FUNCTION], item);
  }
}
