package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Step;
import utilisp.core.eval.SpecialForm;

/**
 * Emits the ways out of hot code: it keeps the {@link Step}s that enclose the form in hand, and
 * captures them where the interpreter may have to take over. After {@code compile} it does nothing.
 *
 * <p>Most ways out are shared. While nothing with an effect has been emitted since some form began,
 * the interpreter can simply evaluate that form again; so all the checks of one expression lead to
 * one capture, which needs none of its intermediate results.
 */
final class Checkpoints {
  /** A form that can be evaluated again for as long as the count of effects stays the same. */
  record Replay(Datum form, Step step, int effects, Label capture) {}

  /** What nests as the forms do. */
  record State(@Nullable Step steps, @Nullable Replay replay, @Nullable Label barrier) {}

  /** Innermost first, up to the function or the barrier. */
  @Nullable Step steps;

  /** Where the code goes on once it has been captured; null if it returns. */
  @Nullable Label barrier;

  private final Emitter out;
  private final boolean hot;
  private @Nullable Replay replay;
  private int effects;

  Checkpoints(Emitter out, Mode mode) {
    this.out = out;
    this.hot = mode.isHot();
  }

  State state() {
    return new State(steps, replay, barrier);
  }

  void restore(State state) {
    steps = state.steps();
    replay = state.replay();
    barrier = state.barrier();
  }

  /** Adds a step, until the emitter is restored. */
  void push(Step.Kind kind, Operand... operands) {
    push(kind, List.of(operands), null);
  }

  void push(Step.Kind kind, List<Operand> operands, Operand.@Nullable Cell cell) {
    if (hot) {
      steps = new Step(kind, operands, cell, steps);
    }
  }

  /** Adds the step of a special form that goes on with the cdr of the cursor. */
  void pushSequence(SpecialForm special, Datum cursor) {
    push(Step.Kind.SEQUENCE, Operand.fixnum(special.ordinal()), Operand.constant(cursor));
  }

  /** Adds the form in hand, for reports. */
  void pushForm() {
    steps = hot ? inForm() : null;
  }

  /** Notes that the code so far cannot be run again unnoticed, or may have been run before. */
  void noteEffect() {
    effects++;
  }

  void beginForm(Datum form) {
    if (hot && validReplay() == null) {
      Step outer = form.isCons() ? steps : inForm();
      Step evaluate = new Step(Step.Kind.EVALUATE, List.of(Operand.constant(form)), null, outer);
      replay = new Replay(form, evaluate, effects, new Label());
    }
  }

  private @Nullable Replay validReplay() {
    return replay != null && replay.effects() == effects ? replay : null;
  }

  /** Has the interpreter do what the code cannot: a whole form again, or else this last step. */
  void retry(Step.Kind kind, List<Operand> operands) {
    Replay shared = validReplay();
    if (shared == null) {
      capture(DeoptCause.EVENT, new Step(kind, operands, null, inForm()));
    } else if (out.isPlaced(shared.capture())) {
      out.jump(shared.capture());
    } else {
      out.place(shared.capture());
      capture(DeoptCause.EVENT, shared.step());
    }
  }

  /** The same, for something that better code could do itself. */
  void giveUp(DeoptCause cause, Step.Kind kind, List<Operand> operands) {
    capture(cause, new Step(kind, operands, null, kind == Step.Kind.EVALUATE ? steps : inForm()));
    noteEffect(); // The interpreter goes on from here, within the same expansion.
  }

  /** The form that the interpreter could evaluate again in place of the code so far, if any. */
  @Nullable Datum replayableForm() {
    Replay shared = validReplay();
    return shared == null ? null : shared.form();
  }

  /** Has the interpreter evaluate the {@link #replayableForm}, and so expand its macros anew. */
  void expandAgain() {
    capture(DeoptCause.STALE_EXPANSION, Objects.requireNonNull(validReplay()).step());
  }

  /** Has the interpreter go on from the end of the form in hand. */
  void goOnWith(Operand value) {
    capture(DeoptCause.EVENT, new Step(Step.Kind.VALUE, List.of(value), null, steps));
  }

  /**
   * Follows a closed call that has given {@code Word.SIGNAL}: an exit, or a captured callee. The
   * cause applies if the callee could not be called that way.
   */
  void followCallee(DeoptCause cause) {
    out.jumpUnless(Op.IS_DEOPTIMIZING, out.exitLabel());
    capture(cause, inForm());
  }

  /** Follows a store that may have changed the program. */
  void afterStore(Operand value) {
    noteEffect();
    if (hot) {
      out.when(Op.IS_DISTURBED, () -> goOnWith(value));
    }
  }

  /** Follows anything that may have run any Lisp code. */
  void afterOpenCall(Operand value) {
    noteEffect();
    if (out.mode == Mode.OPEN) {
      out.unless(Op.IS_VALID, () -> goOnWith(value));
    }
  }

  private @Nullable Step inForm() {
    return out.site == null
        ? steps
        : new Step(Step.Kind.FORM, List.of(Operand.constant(out.site.form)), null, steps);
  }

  private void capture(DeoptCause cause, @Nullable Step innermost) {
    List<Operand> operands = new ArrayList<>();
    operands.add(new Operand.Held(cause));
    operands.add(new Operand.Held(Objects.requireNonNull(innermost)));
    BitSet listed = new BitSet();
    for (Step step = innermost; step != null; step = step.outer()) {
      for (Operand operand : step.operands()) {
        if (operand instanceof Register register && !listed.get(register.number())) {
          listed.set(register.number());
          operands.add(register);
        }
      }
    }
    out.perform(Op.CAPTURE, operands.toArray(new Operand[0]));
    if (barrier == null) {
      out.perform(Op.RETURN, Operand.SIGNAL);
    } else {
      out.jump(barrier);
    }
  }
}
