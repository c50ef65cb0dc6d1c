package utilisp.core.eval;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Exits;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/** The special forms that non-local exits end at or stop at. */
final class Control {
  private final Vm vm;
  private final Heap heap;
  private final Roots roots;
  private final Exits exits;
  private final Interpreter interpreter;
  private final Bindings bindings;

  Control(Vm vm, Interpreter interpreter, Bindings bindings) {
    this.vm = vm;
    this.heap = vm.heap;
    this.roots = vm.roots;
    this.exits = vm.exits;
    this.interpreter = interpreter;
    this.bindings = bindings;
  }

  int prog(int forms, int sp) {
    roots.stack[sp] = interpreter.requirePart(forms, sp);
    int target = bindings.bindInTurn(heap.car(forms), Bindings.Bare.NIL, sp + 1);
    if (target == Bindings.FAILED) {
      return Word.SIGNAL;
    }
    int items = heap.cdr(roots.stack[sp]);
    return bindings.unbind(sp + 1, target, repeat(Exits.PROG, items, items, target));
  }

  int loop(int forms, int sp) {
    return repeat(Exits.LOOP, forms, forms, sp);
  }

  int go(int forms, int sp) {
    roots.top = sp;
    return exits.go(heap.car(interpreter.requirePart(forms, sp)));
  }

  /** Runs a {@code prog} or a {@code loop}; the cell above its target holds where to go on. */
  int repeat(int kind, int items, int from, int target) {
    int cursor = target + Exits.TARGET_WORDS;
    exits.enter(target, kind, items);
    roots.stack[cursor] = from;
    HotCode hot = interpreter.hotCode;
    long began = hot == null ? 0 : hot.clock();
    for (boolean again = false; ; again = true) {
      HotCode taker = null;
      if (again && hot != null && hot.isLoopHot(began, cursor + 1)) {
        taker = hot;
        began = hot.clock();
      }
      int outcome = turn(kind, target, taker);
      if (outcome != Word.SIGNAL && kind == Exits.LOOP) {
        roots.stack[cursor] = roots.stack[target];
      } else if (outcome != Word.SIGNAL) {
        exits.leave(target);
        return Word.NIL;
      } else if (!exits.arrives(target)) {
        return Word.SIGNAL;
      } else if (exits.isJump()) {
        roots.stack[cursor] = exits.takeValue();
      } else {
        exits.leave(target);
        return exits.takeValue();
      }
    }
  }

  private int turn(int kind, int target, @Nullable HotCode hot) {
    int cursor = target + Exits.TARGET_WORDS;
    try {
      if (vm.safePoints.hasWorkWaiting()) {
        vm.safePoints.poll(cursor + 1, 0);
      }
      int outcome = hot == null ? Word.ABSENT : hot.runLoop(target, kind);
      if (outcome != Word.ABSENT) {
        return outcome;
      }
      int items = roots.stack[cursor];
      return kind == Exits.PROG ? statements(items, cursor) : interpreter.evalBody(items, cursor);
    } catch (Unwind unwind) {
      return Word.SIGNAL;
    }
  }

  private int statements(int items, int sp) {
    for (; heap.isCons(items); items = heap.cdr(roots.stack[sp])) {
      roots.stack[sp] = items;
      int item = heap.car(items);
      if (heap.isCons(item) && interpreter.eval(item, sp + 1) == Word.SIGNAL) {
        return Word.SIGNAL;
      }
    }
    return Word.NIL;
  }

  int catching(int forms, int sp) {
    roots.stack[sp] = interpreter.requirePart(forms, sp);
    int tag = interpreter.eval(heap.car(forms), sp + 1);
    if (tag == Word.SIGNAL) {
      return tag;
    }
    int body = heap.cdr(roots.stack[sp]);
    exits.enter(sp, Exits.CATCH, tag);
    int value;
    try {
      value = interpreter.evalBody(body, sp + Exits.TARGET_WORDS);
    } catch (Unwind unwind) {
      value = Word.SIGNAL;
    }
    return exits.endCatch(sp, value);
  }

  int unwindProtect(int forms, int sp) {
    roots.stack[sp] = interpreter.requirePart(forms, sp);
    int base = sp + 1;
    int mark = exits.mark();
    int outcome;
    try {
      outcome = interpreter.eval(heap.car(forms), base);
    } catch (Unwind unwind) {
      outcome = Word.SIGNAL;
    }
    exits.suspend(base, mark, outcome);
    int cleanups = heap.cdr(roots.stack[sp]);
    return interpreter.evalBody(cleanups, base + Exits.SUSPENSION_WORDS) == Word.SIGNAL
        ? Word.SIGNAL
        : exits.resume(base);
  }
}
