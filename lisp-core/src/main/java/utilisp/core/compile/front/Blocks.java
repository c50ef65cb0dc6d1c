package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.vm.Exits;

/**
 * Translates targets and exits. An exit whose target is in the same text is a jump that undoes what
 * lies between. One from a callee arrives at the handler of the innermost registered target.
 */
final class Blocks {
  private final Translator translator;
  private final Emitter out;

  Blocks(Translator translator) {
    this.translator = translator;
    this.out = translator.out;
  }

  void prog(Datum locals, Datum items, Destination destination) {
    Emitter.Mark mark = out.mark();
    translator.variables.bindInTurn(locals, true);
    translator.variables.within(
        mark, destination, inner -> out.deliver(block(Exits.PROG, items, null), inner));
  }

  void loop(Datum items, Destination destination) {
    out.deliver(block(Exits.LOOP, items, null), destination);
  }

  /** A {@code prog} or a {@code loop}; {@code from} holds the items to start at, if not all. */
  Register block(int kind, Datum items, @Nullable Register from) {
    Map<Datum, Label> tags = new HashMap<>();
    for (Datum item : items.elements()) {
      if (kind == Exits.PROG && !item.isCons()) {
        tags.putIfAbsent(item, new Label());
      }
    }
    Scope.Block block = new Scope.Block(kind, out.register(), new Label(), tags);
    Emitter.Mark mark = out.mark();
    Label passOn = out.exitLabel();
    Operand cell = translator.mode == Mode.DYNAMIC ? register(kind, Operand.constant(items)) : null;
    out.scopes.add(block);
    if (from != null && kind == Exits.PROG) {
      goOnAt(block, items, from);
    }
    statements(block, items);
    if (cell != null) {
      out.place(out.exitLabel());
      out.jumpUnless(Op.ARRIVES, passOn, cell);
      out.set(block.result(), Op.TAKE_VALUE);
      if (!tags.isEmpty()) {
        out.jumpUnless(Op.IS_JUMP, block.done());
        out.poll();
        goOnAt(block, items, block.result());
      }
    }
    out.place(block.done());
    if (cell != null) {
      out.perform(Op.LEAVE, cell);
    }
    out.restore(mark);
    return block.result();
  }

  private void statements(Scope.Block block, Datum items) {
    Label start = new Label();
    out.place(start);
    for (Datum tail : items.tails()) {
      Label tag = block.tags().get(tail.car());
      if (tag == null) {
        translator.guard(() -> interpretRest(block, items, Operand.constant(tail)), block.done());
        translator.form(tail.car(), Destination.NOWHERE);
      } else if (!out.isPlaced(tag)) {
        out.place(tag);
      }
    }
    if (block.kind() == Exits.LOOP) {
      out.poll();
      out.jump(start);
    } else {
      out.move(block.result(), Operand.NIL);
      out.jump(block.done());
    }
  }

  /** Jumps to the tag with which the items in a register start. */
  private void goOnAt(Scope.Block block, Datum items, Register from) {
    for (Datum tail : items.tails()) {
      Label tag = block.tags().get(tail.car());
      if (tag != null) {
        out.jumpIf(Op.EQ, tag, from, Operand.constant(tail));
      }
    }
    interpretRest(block, items, from);
    out.jump(block.done());
  }

  private void interpretRest(Scope.Block block, Datum items, Operand from) {
    Operand kind = new Operand.Immediate(block.kind());
    out.move(
        block.result(), out.call(Op.INTERPRET_REST, List.of(kind, Operand.constant(items), from)));
  }

  /** Makes a target that callees can find; its handler is then the emitter's. */
  private Operand register(int kind, Operand datum) {
    Operand cell = out.cells(Exits.TARGET_WORDS);
    out.perform(Op.ENTER, cell, new Operand.Immediate(kind), datum);
    out.scopes.add(new Scope.Registered(cell));
    out.handler = new Label();
    return cell;
  }

  void go(Datum tag) {
    Scope.Block block = find(candidate -> candidate.tags().containsKey(tag));
    if (block == null) {
      throw new Refusal("go label not found");
    }
    Label label = Objects.requireNonNull(block.tags().get(tag));
    if (out.isPlaced(label)) {
      out.poll();
    }
    jumpOut(block, label, out.scopes.size());
  }

  /** Translates {@code return} or {@code exit}; false if its target is not in the text. */
  boolean leave(int kind, List<Datum> arguments) {
    Scope.Block block = find(candidate -> candidate.kind() == kind);
    if (block == null) {
      return false;
    }
    Operand value = Operand.NIL;
    for (Datum argument : arguments) {
      value = translator.value(argument);
    }
    out.move(block.result(), value);
    jumpOut(block, block.done(), out.scopes.size());
    return true;
  }

  /** Undoes the scopes below {@code end} that lie inside the block, and jumps. */
  private void jumpOut(Scope.Block block, Label label, int end) {
    for (int i = end - 1;
        !(out.scopes.get(i) instanceof Scope.Block reached && reached.done() == block.done());
        i--) {
      if (out.scopes.get(i) instanceof Scope.Protected protect) {
        int outside = i;
        protect.onwards().add(() -> jumpOut(block, label, outside));
        out.move(protect.route(), Operand.fixnum(protect.onwards().size()));
        out.jump(protect.cleanup());
        return;
      }
      undo(out.scopes.get(i));
    }
    out.jump(label);
  }

  void undo(Scope scope) {
    if (scope instanceof Scope.Dynamic dynamic) {
      out.perform(Op.UNBIND, dynamic.cell(), Operand.constant(dynamic.symbol()));
    } else if (scope instanceof Scope.Registered registered) {
      out.perform(Op.LEAVE, registered.cell());
    }
  }

  private Scope.@Nullable Block find(Predicate<Scope.Block> wanted) {
    for (int i = out.scopes.size() - 1; i >= 0; i--) {
      if (out.scopes.get(i) instanceof Scope.Block block && wanted.test(block)) {
        return block;
      }
    }
    return null;
  }

  void catching(Datum tagForm, Datum body, Destination destination) {
    Register value = out.register();
    Operand tag = translator.value(tagForm);
    Label passOn = out.exitLabel();
    Label done = new Label();
    Operand cell = register(Exits.CATCH, tag);
    translator.body(body, new Destination.Into(value));
    out.perform(Op.LEAVE, cell);
    out.jump(done);
    out.place(out.exitLabel());
    out.set(value, Op.END_CATCH, cell);
    out.jumpIf(Op.EQ, passOn, value, Operand.SIGNAL);
    out.place(done);
    out.deliver(value, destination);
  }

  void unwindProtect(Datum form, Datum cleanups, Destination destination) {
    Register outcome = out.compute(Op.MOVE, Operand.NIL);
    Register targets = out.compute(Op.EXITS_MARK);
    Register route = out.compute(Op.MOVE, Operand.fixnum(0));
    Scope.Protected protect = new Scope.Protected(route, new Label(), new ArrayList<>());
    Emitter.Mark mark = out.mark();
    out.scopes.add(protect);
    out.handler = new Label();
    out.move(outcome, translator.into(form));
    out.move(route, Operand.fixnum(0));
    out.jump(protect.cleanup());
    out.place(out.exitLabel());
    out.move(outcome, Operand.SIGNAL);
    out.restore(mark);

    out.place(protect.cleanup());
    Operand cell = out.cells(Exits.SUSPENSION_WORDS);
    out.perform(Op.SUSPEND, cell, targets, outcome);
    translator.body(cleanups, Destination.NOWHERE);
    out.set(outcome, Op.RESUME, cell);
    out.jumpIf(Op.EQ, out.exitLabel(), outcome, Operand.SIGNAL);
    for (int i = 0; i < protect.onwards().size(); i++) {
      out.when(Op.EQ, protect.onwards().get(i), route, Operand.fixnum(i + 1));
    }
    out.deliver(outcome, destination);
  }
}
