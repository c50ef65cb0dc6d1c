package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Step;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Exits;

/**
 * Translates targets and exits. An exit whose target is in the same text is a jump that undoes what
 * lies between. One from a callee arrives at the handler of the innermost registered target.
 */
final class Blocks {
  private final Translator translator;
  private final Emitter out;
  private final Checkpoints checkpoints;

  Blocks(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
    this.checkpoints = out.checkpoints;
  }

  void prog(Datum parts, Destination destination) {
    Emitter.Mark mark = out.mark();
    translator.variables.bindInTurn(SpecialForm.PROG, parts);
    translator.variables.within(
        mark, destination, inner -> out.deliver(block(Exits.PROG, parts.cdr(), null), inner));
  }

  void loop(Datum items, Destination destination) {
    out.deliver(block(Exits.LOOP, items, null), destination);
  }

  /** A {@code prog} or a {@code loop}; {@code from} holds where to start one that is taken over. */
  Register block(int kind, Datum items, @Nullable Register from) {
    if (kind == Exits.LOOP) {
      translator.refuseLoopInCallee();
    }
    Map<Datum, Label> tags = new HashMap<>();
    for (Datum item : items.elements()) {
      if (kind == Exits.PROG && !item.isCons()) {
        tags.putIfAbsent(item, new Label());
      }
    }
    Scope.Block block = new Scope.Block(kind, items, out.register(), new Label(), tags);
    Emitter.Mark mark = out.mark();
    Label passOn = out.exitLabel();
    Operand.Cell cell =
        translator.hindsight.isExposed(items) ? register(kind, Operand.constant(items)) : null;
    out.scopes.add(block);
    if (from == null) {
      checkpoints.pushForm(); // Between two statements, it is the place of an interrupt.
    }
    checkpoints.push(
        from == null ? Step.Kind.BLOCK : Step.Kind.TAKEN_BLOCK,
        List.of(Operand.fixnum(kind), Operand.constant(items)),
        cell);
    if (from != null && kind == Exits.PROG) {
      goOnAt(block, from);
    }
    statements(block);
    if (cell != null) {
      out.place(out.exitLabel());
      out.jumpUnless(Op.ARRIVES, passOn, cell);
      out.set(block.result(), Op.TAKE_VALUE);
      if (!tags.isEmpty()) {
        out.when(Op.IS_JUMP, () -> jumpFromCallee(block));
      }
    }
    out.restore(mark);
    if (cell != null) {
      Label left = new Label();
      out.perform(Op.LEAVE, cell);
      if (from == null) {
        checkpoints.afterOpenCall(block.result());
      }
      out.jump(left);
      out.place(block.done());
      out.perform(Op.LEAVE, cell);
      out.place(left);
    } else {
      out.place(block.done());
    }
    return block.result();
  }

  private void statements(Scope.Block block) {
    Label start = new Label();
    out.place(start);
    checkpoints.noteEffect();
    for (Datum tail : block.items().tails()) {
      Label tag = block.tags().get(tail.car());
      if (tag == null) {
        Emitter.Mark mark = out.mark();
        checkpoints.push(Step.Kind.STATEMENT, Operand.constant(tail));
        translator.form(tail.car(), Destination.NOWHERE);
        out.restore(mark);
      } else if (!out.isPlaced(tag)) {
        out.place(tag);
        checkpoints.noteEffect();
      }
    }
    if (block.kind() == Exits.LOOP) {
      out.poll(() -> checkpoints.goOnWith(Operand.constant(block.items())));
      out.jump(start);
    } else {
      out.move(block.result(), Operand.NIL);
      out.jump(block.done());
    }
  }

  private void jumpFromCallee(Scope.Block block) {
    checkpoints.afterOpenCall(block.result());
    out.poll(() -> checkpoints.goOnWith(block.result()));
    goOnAt(block, block.result());
  }

  /** Jumps to the tag with which the items in a register start. */
  private void goOnAt(Scope.Block block, Register from) {
    for (Datum tail : block.items().tails()) {
      Label tag = block.tags().get(tail.car());
      if (tag != null) {
        out.jumpIf(Op.EQ, tag, from, Operand.constant(tail));
      }
    }
    checkpoints.goOnWith(from);
  }

  /** Makes a target that callees can find; its handler is then the emitter's. */
  private Operand.Cell register(int kind, Operand datum) {
    out.perform(Op.NEED_WORDS, datum);
    Operand.Cell cell = out.cells(Exits.TARGET_WORDS);
    out.perform(Op.ENTER, cell, new Operand.Immediate(kind), datum);
    out.scopes.add(new Scope.Registered(cell));
    out.handler = new Label();
    checkpoints.noteEffect();
    return cell;
  }

  void go(Datum form) {
    Datum tag = Translator.first(form.cdr());
    Scope.Block block = find(candidate -> candidate.tags().containsKey(tag));
    if (block == null) {
      throw new Refusal(translator.mode.isHot() ? "its tag is elsewhere" : "go label not found");
    }
    Label label = Objects.requireNonNull(block.tags().get(tag));
    if (out.isPlaced(label)) {
      translator.refuseLoopInCallee();
      out.poll(() -> checkpoints.retry(Step.Kind.EVALUATE, List.of(Operand.constant(form))));
    }
    jumpOut(block, label, out.scopes.size(), Operand.NIL);
  }

  /** The block that {@code return} or {@code exit} ends, if a jump can get there. */
  Scope.@Nullable Block innermost(int kind) {
    return find(candidate -> candidate.kind() == kind);
  }

  void leave(Scope.Block block, Operand value) {
    jumpOut(block, block.done(), out.scopes.size(), value);
  }

  /**
   * Undoes the scopes below {@code end} that lie inside the block, and jumps. The block gets its
   * value last, since a cleanup on the way may begin an exit of its own and abandon it.
   */
  private void jumpOut(Scope.Block block, Label label, int end, Operand value) {
    for (int i = end - 1;
        !(out.scopes.get(i) instanceof Scope.Block reached && reached.done() == block.done());
        i--) {
      if (out.scopes.get(i) instanceof Scope.Protected protect) {
        int outside = i;
        protect.onwards().add(() -> jumpOut(block, label, outside, protect.outcome()));
        out.move(protect.outcome(), value);
        out.move(protect.route(), Operand.fixnum(protect.onwards().size()));
        out.jump(protect.cleanup());
        return;
      }
      undo(out.scopes.get(i));
    }
    out.move(block.result(), value);
    out.jump(label);
  }

  void undo(Scope scope) {
    if (scope instanceof Scope.Dynamic dynamic) {
      out.perform(Op.UNBIND, dynamic.cell(), Operand.constant(dynamic.symbol()));
    } else if (scope instanceof Scope.Registered registered) {
      out.perform(Op.LEAVE, registered.cell());
    }
  }

  /** Hot code leaves a protected form by a real exit, which the interpreter could take up. */
  private Scope.@Nullable Block find(Predicate<Scope.Block> wanted) {
    for (int i = out.scopes.size() - 1; i >= 0; i--) {
      if (out.scopes.get(i) instanceof Scope.Protected && translator.mode.isHot()) {
        return null;
      }
      if (out.scopes.get(i) instanceof Scope.Block block && wanted.test(block)) {
        return block;
      }
    }
    return null;
  }

  void catching(Datum parts, Destination destination) {
    Register value = out.register();
    Datum fresh = freshTagIn(Translator.first(parts));
    Operand tag =
        fresh != null ? Operand.constant(fresh) : translator.valueOfPart(SpecialForm.CATCH, parts);
    Emitter.Mark mark = out.mark();
    Label passOn = out.exitLabel();
    Label done = new Label();
    Operand.Cell cell = register(Exits.CATCH, tag);
    if (fresh != null) {
      out.scopes.add(new Scope.FreshTag(fresh));
    }
    checkpoints.push(Step.Kind.CATCH, List.of(Operand.NIL), cell);
    translator.body(parts.cdr(), new Destination.Into(value));
    out.perform(Op.LEAVE, cell);
    out.jump(done);
    out.place(out.exitLabel());
    out.set(value, Op.END_CATCH, cell);
    out.restore(mark);
    out.jumpIf(Op.EQ, passOn, value, Operand.SIGNAL);
    checkpoints.afterOpenCall(value);
    out.place(done);
    out.deliver(value, destination);
  }

  private @Nullable Datum freshTagIn(Datum form) {
    Datum tag = translator.mode.isHot() ? translator.quoted(form) : null;
    return tag != null && tag.isSymbol() && translator.environment.isFresh(tag) ? tag : null;
  }

  /** The symbol that a form quotes, if a macro has made it for a {@code catch} around the form. */
  @Nullable Datum caughtFreshTag(Datum form) {
    Datum tag = freshTagIn(form);
    for (Scope scope : out.scopes) {
      if (scope instanceof Scope.FreshTag caught && caught.symbol() == tag) {
        return tag;
      }
    }
    return null;
  }

  void unwindProtect(Datum parts, Destination destination) {
    Datum form = Translator.first(parts);
    if (translator.mode.isHot()) {
      translator.requireOpen("a cleanup, which closed code cannot have");
    }
    Register outcome = out.compute(Op.MOVE, Operand.NIL);
    Register targets = out.compute(Op.EXITS_MARK);
    Register route = out.compute(Op.MOVE, Operand.fixnum(0));
    Scope.Protected protect = new Scope.Protected(outcome, route, new Label(), new ArrayList<>());
    Emitter.Mark mark = out.mark();
    out.scopes.add(protect);
    out.handler = new Label();
    out.move(outcome, behindBarrier(into -> translator.form(form, into)));
    out.move(route, Operand.fixnum(0));
    out.jump(protect.cleanup());
    out.place(out.exitLabel());
    out.move(outcome, Operand.SIGNAL);
    out.restore(mark);
    out.place(protect.cleanup());
    out.perform(Op.NEED_WORDS, outcome);
    Operand cell = out.cells(Exits.SUSPENSION_WORDS);
    out.perform(Op.SUSPEND, cell, targets, outcome);
    behindBarrier(into -> cleanUp(parts, into));
    out.set(outcome, Op.RESUME, cell);
    out.restore(mark);
    out.jumpIf(Op.EQ, out.exitLabel(), outcome, Operand.SIGNAL);
    for (int i = 0; i < protect.onwards().size(); i++) {
      out.when(Op.EQ, protect.onwards().get(i), route, Operand.fixnum(i + 1));
    }
    checkpoints.afterOpenCall(outcome);
    out.deliver(outcome, destination);
  }

  private void cleanUp(Datum parts, Destination destination) {
    Emitter.Mark mark = out.mark();
    checkpoints.pushSequence(SpecialForm.PROGN, parts);
    checkpoints.afterOpenCall(Operand.NIL);
    out.restore(mark);
    translator.body(parts.cdr(), destination);
  }

  /**
   * Translates a part of an {@code unwind-protect}. All around it is exposed, so deoptimizing can
   * stop here: the interpreter finishes the part, and the code goes on as after an open call.
   */
  private Register behindBarrier(Consumer<Destination> part) {
    Register value = out.register();
    if (!translator.mode.isHot()) {
      part.accept(new Destination.Into(value));
      return value;
    }
    Emitter.Mark mark = out.mark();
    Label captured = new Label();
    Label done = new Label();
    checkpoints.noteEffect();
    checkpoints.steps = null;
    checkpoints.barrier = captured;
    part.accept(new Destination.Into(value));
    out.restore(mark);
    out.jump(done);
    out.place(captured);
    out.move(value, out.callOpenly(Op.RESUME_CAPTURED, List.of()));
    out.place(done);
    return value;
  }
}
