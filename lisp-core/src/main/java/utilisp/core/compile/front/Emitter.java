package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Site;

/**
 * Collects intermediate code. Registers, cells, scopes and handlers nest as the forms do: {@link
 * #restore} gives back all that was taken since a {@link #mark}.
 */
final class Emitter {
  /** The emitter's state at one point. */
  record Mark(
      int position,
      int registers,
      int depth,
      int scopes,
      @Nullable Label handler,
      @Nullable Site site,
      Checkpoints.State checkpoints) {}

  private static final int CONSES_AT_ONCE = 3;

  final Mode mode;
  final Checkpoints checkpoints;

  /** Innermost last. */
  final List<Scope> scopes = new ArrayList<>();

  /** Where an exit from a callee goes; null if it leaves the function. */
  @Nullable Label handler;

  /** The innermost compound form. */
  @Nullable Site site;

  private final List<Instruction> code = new ArrayList<>();
  private final Set<Label> placed = new HashSet<>();
  private final Label passExitOn = new Label();
  private int registers;
  private int mostRegisters;
  private int depth;

  Emitter(Mode mode) {
    this.mode = mode;
    this.checkpoints = new Checkpoints(this, mode);
  }

  Mark mark() {
    return new Mark(
        code.size(), registers, depth, scopes.size(), handler, site, checkpoints.state());
  }

  void restore(Mark mark) {
    registers = mark.registers();
    depth = mark.depth();
    handler = mark.handler();
    site = mark.site();
    checkpoints.restore(mark.checkpoints());
    scopes.subList(mark.scopes(), scopes.size()).clear();
  }

  /** Restores, and takes back the code emitted since the mark. */
  void rollBack(Mark mark) {
    for (Instruction instruction : since(mark)) {
      if (instruction.op() == Op.LABEL) {
        placed.remove(instruction.target());
      }
    }
    since(mark).clear();
    restore(mark);
  }

  private List<Instruction> since(Mark mark) {
    return code.subList(mark.position(), code.size());
  }

  /**
   * What was moved into the register, if that is all the code since the mark; else the register.
   */
  Operand sourceOf(Mark mark, Register register) {
    List<Instruction> emitted = since(mark);
    boolean plain = emitted.size() == 1 && emitted.get(0).op() == Op.MOVE;
    return plain ? emitted.get(0).operands().get(0) : register;
  }

  boolean isAssignedSince(Mark mark, Register register) {
    for (Instruction instruction : since(mark)) {
      if (instruction.result() == register.number()) {
        return true;
      }
    }
    return false;
  }

  Register register() {
    mostRegisters = Math.max(mostRegisters, registers + 1);
    return new Register(registers++, false);
  }

  /**
   * Takes cells of the root stack, which must be written before the next call; or gives some back.
   */
  Operand.Cell cells(int count) {
    depth += count;
    return new Operand.Cell(depth - count);
  }

  /** Puts values into new cells; returns the first. */
  Operand pushValues(List<Operand> values) {
    perform(Op.NEED_WORDS, values.toArray(new Operand[0]));
    Operand first = cells(0);
    for (Operand value : values) {
      perform(Op.STORE, cells(1), value);
    }
    return first;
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

  /** A call that may run any Lisp code. Hot code gets an exception back as {@code Word.SIGNAL}. */
  Register callOpenly(Op op, List<Operand> operands) {
    Register result = register();
    add(op, result, operands, mode.isHot() ? null : handler, true);
    jumpIf(Op.EQ, exitLabel(), result, Operand.SIGNAL);
    return result;
  }

  /** A call from hot code that goes on speculating. */
  Register callClosed(Op op, List<Operand> operands) {
    Register result = register();
    callQuietly(result, op, operands);
    checkpoints.noteEffect();
    DeoptCause cause =
        op == Op.CALL_VALUE || op == Op.APPLY ? DeoptCause.FUNCTION_VALUE : DeoptCause.OPEN_CALL;
    when(Op.EQ, () -> checkpoints.followCallee(cause), result, Operand.SIGNAL);
    return result;
  }

  /** A call that runs no Lisp code, or else does not return. */
  void callQuietly(@Nullable Register result, Op op, List<Operand> operands) {
    add(op, result, operands, op.usesStack() ? exceptionHandler() : null, false);
  }

  /** While hot code speculates, only a full heap throws; and that concerns only cleanups. */
  private @Nullable Label exceptionHandler() {
    return !mode.isHot() || checkpoints.barrier != null ? handler : null;
  }

  /** For a backward jump. Hot code runs {@code deoptimize} if the work is more than a look. */
  void poll(Runnable deoptimize) {
    Label done = new Label();
    jumpUnless(Op.HAS_WORK_WAITING, done);
    Register outcome = register();
    callQuietly(outcome, Op.POLL, List.of());
    if (mode.isHot()) {
      when(Op.EQ, deoptimize, outcome, Operand.ABSENT);
    }
    place(done);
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

  Procedure finish(Operand result, int minArgs, int maxArgs) {
    perform(Op.RETURN, result);
    place(passExitOn);
    perform(Op.RETURN, Operand.SIGNAL);
    return new Procedure(code, mostRegisters, minArgs, maxArgs, mode);
  }

  private void add(
      Op op,
      @Nullable Register result,
      List<Operand> operands,
      @Nullable Label target,
      boolean flag) {
    int number = result == null ? Instruction.NO_RESULT : result.number();
    code.add(
        new Instruction(
            op,
            number,
            operands,
            target,
            flag,
            new Instruction.Surroundings(depth, exceptionHandler(), site)));
  }
}
