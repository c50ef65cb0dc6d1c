package utilisp.core.eval;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Exits;
import utilisp.core.vm.Unwind;
import utilisp.gc.Word;

/** The special forms that non-local exits end at or stop at. */
final class Control {

  private Control() {}

  static int prog(Interpreter in, int forms, int sp) {
    in.roots.stack[sp] = in.requirePart(forms, sp);
    int target = Bindings.bindInTurn(in, in.heap.car(forms), Bindings.Bare.NIL, sp + 1);
    if (target == Bindings.FAILED) {
      return Word.SIGNAL;
    }
    int items = in.heap.cdr(in.roots.stack[sp]);
    return Bindings.unbind(in, sp + 1, target, repeat(in, Exits.PROG, items, items, target));
  }

  static int loop(Interpreter in, int forms, int sp) {
    return repeat(in, Exits.LOOP, forms, forms, sp);
  }

  static int go(Interpreter in, int forms, int sp) {
    in.roots.top = sp;
    return in.vm.exits.go(in.heap.car(in.requirePart(forms, sp)));
  }

  /** Runs a {@code prog} or a {@code loop}; the cell above its target holds where to go on. */
  static int repeat(Interpreter in, int kind, int items, int from, int target) {
    int cursor = target + Exits.TARGET_WORDS;
    in.vm.exits.enter(target, kind, items);
    in.roots.stack[cursor] = from;
    HotCode hot = in.hotCode;
    long began = hot == null ? 0 : hot.clock();
    for (boolean again = false; ; again = true) {
      HotCode taker = null;
      if (again && hot != null && hot.isLoopHot(began, cursor + 1)) {
        taker = hot;
        began = hot.clock();
      }
      int outcome = turn(in, kind, target, taker);
      if (outcome != Word.SIGNAL && kind == Exits.LOOP) {
        in.roots.stack[cursor] = in.roots.stack[target];
      } else if (outcome != Word.SIGNAL) {
        in.vm.exits.leave(target);
        return Word.NIL;
      } else if (!in.vm.exits.arrives(target)) {
        return Word.SIGNAL;
      } else if (in.vm.exits.isJump()) {
        in.roots.stack[cursor] = in.vm.exits.takeValue();
      } else {
        in.vm.exits.leave(target);
        return in.vm.exits.takeValue();
      }
    }
  }

  private static int turn(Interpreter in, int kind, int target, @Nullable HotCode hot) {
    int cursor = target + Exits.TARGET_WORDS;
    try {
      if (in.vm.safePoints.hasWorkWaiting()) {
        in.vm.safePoints.poll(cursor + 1, 0);
      }
      int outcome = hot == null ? Word.ABSENT : hot.runLoop(target, kind);
      if (outcome != Word.ABSENT) {
        return outcome;
      }
      int items = in.roots.stack[cursor];
      return kind == Exits.PROG ? statements(in, items, cursor) : in.evalEach(items, cursor);
    } catch (Unwind unwind) {
      return Word.SIGNAL;
    }
  }

  private static int statements(Interpreter in, int items, int sp) {
    for (; in.heap.isCons(items); items = in.advance(sp)) {
      in.roots.stack[sp] = items;
      int item = in.heap.car(items);
      if (in.heap.isCons(item) && in.evalPart(item, sp + 1) == Word.SIGNAL) {
        return Word.SIGNAL;
      }
    }
    return Word.NIL;
  }

  static int catching(Interpreter in, int forms, int sp) {
    in.roots.stack[sp] = in.requirePart(forms, sp);
    int tag = in.evalPart(in.heap.car(forms), sp + 1);
    if (tag == Word.SIGNAL) {
      return tag;
    }
    int body = in.heap.cdr(in.roots.stack[sp]);
    in.vm.exits.enter(sp, Exits.CATCH, tag);
    int value;
    try {
      value = in.evalForms(body, sp + Exits.TARGET_WORDS);
    } catch (Unwind unwind) {
      value = Word.SIGNAL;
    }
    return in.vm.exits.endCatch(sp, value);
  }

  static int unwindProtect(Interpreter in, int forms, int sp) {
    in.roots.stack[sp] = in.requirePart(forms, sp);
    int base = sp + 1;
    int mark = in.vm.exits.mark();
    int outcome;
    try {
      outcome = in.evalPart(in.heap.car(forms), base);
    } catch (Unwind unwind) {
      outcome = Word.SIGNAL;
    }
    in.vm.exits.suspend(base, mark, outcome);
    int cleanups = in.heap.cdr(in.roots.stack[sp]);
    return in.evalForms(cleanups, base + Exits.SUSPENSION_WORDS) == Word.SIGNAL
        ? Word.SIGNAL
        : in.vm.exits.resume(base);
  }
}
