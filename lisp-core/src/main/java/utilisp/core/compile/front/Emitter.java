package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;

/**
 * Collects intermediate code. Registers, cells, scopes and handlers nest as the forms do: {@link
 * #restore} gives back all that was taken since a {@link #mark}.
 */
final class Emitter {
  /** The emitter's state at one point. */
  record Mark(int position, int registers, int depth, int scopes, @Nullable Label handler) {}

  private static final int CONSES_AT_ONCE = 3;

  /** Innermost last. */
  final List<Scope> scopes = new ArrayList<>();

  /** Where an exit from a callee goes; null if it leaves the function. */
  @Nullable Label handler;

  private final List<Instruction> code = new ArrayList<>();
  private final Set<Label> placed = new HashSet<>();
  private final Label passExitOn = new Label();
  private int registers;
  private int mostRegisters;
  private int depth;

  Mark mark() {
    return new Mark(code.size(), registers, depth, scopes.size(), handler);
  }

  void restore(Mark mark) {
    registers = mark.registers();
    depth = mark.depth();
    handler = mark.handler();
    scopes.subList(mark.scopes(), scopes.size()).clear();
  }

  /** The code emitted since the mark; clearing the list takes it back. */
  List<Instruction> since(Mark mark) {
    return code.subList(mark.position(), code.size());
  }

  Register register() {
    mostRegisters = Math.max(mostRegisters, registers + 1);
    return new Register(registers++);
  }

  /** Takes cells of the root stack, which must be written before the next call. */
  Operand cells(int count) {
    depth += count;
    return new Operand.Cell(depth - count);
  }

  void place(Label label) {
    int last = code.size() - 1;
    if (last >= 0 && code.get(last).op() == Op.JUMP) {
      Instruction test = code.get(Math.max(0, last - 1));
      Label elsewhere = code.get(last).target();
      if (elsewhere == label) {
        code.remove(last);
      } else if (test.op().shape == Op.Shape.TEST && test.target() == label) {
        code.subList(last - 1, last + 1).clear();
        add(test.op(), null, test.operands(), elsewhere, !test.flag());
      }
    }
    placed.add(label);
    add(Op.LABEL, null, List.of(), label, false);
  }

  boolean isPlaced(Label label) {
    return placed.contains(label);
  }

  void jump(Label label) {
    add(Op.JUMP, null, List.of(), label, false);
  }

  void jumpIf(Op test, Label label, Operand... operands) {
    add(test, null, List.of(operands), label, true);
  }

  void jumpUnless(Op test, Label label, Operand... operands) {
    add(test, null, List.of(operands), label, false);
  }

  /** Runs code only if a test fails. */
  void unless(Op test, Runnable otherwise, Operand... operands) {
    Label passed = new Label();
    jumpIf(test, passed, operands);
    otherwise.run();
    place(passed);
  }

  /** Runs code only if a test holds. */
  void when(Op test, Runnable then, Operand... operands) {
    Label failed = new Label();
    jumpUnless(test, failed, operands);
    then.run();
    place(failed);
  }

  void move(Register to, Operand from) {
    set(to, Op.MOVE, from);
  }

  void set(Register result, Op op, Operand... operands) {
    add(op, result, List.of(operands), null, false);
  }

  Register compute(Op op, Operand... operands) {
    Register result = register();
    set(result, op, operands);
    return result;
  }

  void perform(Op op, Operand... operands) {
    add(op, null, List.of(operands), null, false);
  }

  /** A call that may run any Lisp code. */
  Register call(Op op, List<Operand> operands) {
    Register result = register();
    add(op, result, operands, handler, true);
    jumpIf(Op.EQ, exitLabel(), result, Operand.SIGNAL);
    return result;
  }

  /** A call that runs no Lisp code and changes no definition, or else does not return. */
  void callQuietly(@Nullable Register result, Op op, List<Operand> operands) {
    add(op, result, operands, handler, false);
  }

  void fail(Op op, Operand... operands) {
    callQuietly(null, op, List.of(operands));
  }

  /** For a backward jump. */
  void poll() {
    when(Op.HAS_WORK_WAITING, () -> add(Op.POLL, null, List.of(), handler, true));
  }

  Operand cons(Operand car, Operand cdr) {
    return list(List.of(car), cdr);
  }

  Operand list(List<Operand> elements, Operand tail) {
    for (int end = elements.size(); end > 0; end -= CONSES_AT_ONCE) {
      List<Operand> operands = new ArrayList<>();
      operands.add(new Operand.Immediate(Math.min(end, CONSES_AT_ONCE)));
      for (int i = end - CONSES_AT_ONCE; i < end; i++) {
        operands.add(i < 0 ? Operand.ABSENT : elements.get(i));
      }
      operands.add(tail);
      Register list = register();
      callQuietly(list, Op.CONS, operands);
      tail = list;
    }
    return tail;
  }

  /** Where to jump while an exit is under way. */
  Label exitLabel() {
    return handler == null ? passExitOn : handler;
  }

  void deliver(Operand value, Destination destination) {
    if (destination instanceof Destination.Into into) {
      move(into.register(), value);
    } else if (destination instanceof Destination.Choice choice) {
      jumpIf(Op.EQ, choice.no(), value, Operand.NIL);
      jump(choice.yes());
    }
  }

  /** Delivers {@code t} or {@code nil}, as code jumps to the first or the second label. */
  void deliverTruth(Destination destination, BiConsumer<Label, Label> choose) {
    if (destination instanceof Destination.Choice choice) {
      choose.accept(choice.yes(), choice.no());
      return;
    }
    Label yes = new Label();
    Label no = new Label();
    Label done = new Label();
    choose.accept(yes, no);
    place(yes);
    deliver(Operand.T, destination);
    jump(done);
    place(no);
    deliver(Operand.NIL, destination);
    place(done);
  }

  void deliverTest(Destination destination, boolean wanted, Op test, Operand... operands) {
    deliverTruth(
        destination,
        (yes, no) -> {
          jumpIf(test, wanted ? yes : no, operands);
          jump(wanted ? no : yes);
        });
  }

  Procedure finish(Operand result, int minArgs, int maxArgs, boolean guarded) {
    perform(Op.RETURN, result);
    place(passExitOn);
    perform(Op.RETURN, Operand.SIGNAL);
    return new Procedure(code, mostRegisters, minArgs, maxArgs, guarded);
  }

  private void add(
      Op op,
      @Nullable Register result,
      List<Operand> operands,
      @Nullable Label target,
      boolean flag) {
    int number = result == null ? Instruction.NO_RESULT : result.number();
    code.add(new Instruction(op, number, operands, target, flag, depth));
  }
}
