package utilisp.core.compile.front;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.ir.Step;

/** Translates calls of macros. */
final class MacroCalls {
  /** The interpreter expands only what it reaches; hot code gives up on what would never end. */
  private static final int MOST_HOT_NESTING = 64;

  /** Likewise on macros that copy their arguments, level upon level. */
  private static final int MOST_HOT_FORMS = 6000;

  private final Translator translator;
  private final Emitter out;
  private int nesting;
  private int doubts;
  private @Nullable Datum outermostCall;

  MacroCalls(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
  }

  boolean isOutermostCall(Datum form) {
    return nesting == 0 && form == outermostCall;
  }

  void expand(Datum form, Datum expander, Destination destination) {
    boolean hot = translator.mode.isHot();
    try {
      if (++nesting > MOST_HOT_NESTING && hot) {
        throw new Refusal("a macro that may never stop expanding");
      }
      Expansion expansion = translator.environment.expand(form, expander);
      actAsExpander(form, expansion);
      out.checkpoints.pushForm();
      if (hot && nesting == 1) {
        outermostCall = form;
        translator.limitingForms(
            MOST_HOT_FORMS, () -> translator.form(expansion.form(), destination));
      } else {
        translator.form(expansion.form(), destination);
      }
    } finally {
      nesting--;
    }
  }

  /** Checks what the expander would read, and has the effects that it would have. */
  private void actAsExpander(Datum form, Expansion expansion) {
    List<Operand> call = List.of(Operand.constant(form));
    for (Map.Entry<Datum, Datum> variable : expansion.variables().entrySet()) {
      out.unless(
          Op.EQ,
          () -> out.checkpoints.giveUp(DeoptCause.STALE_EXPANSION, Step.Kind.EVALUATE, call),
          translator.variables.valueOrUnbound(variable.getKey()),
          Operand.constant(variable.getValue()));
    }
    Datum prefix = expansion.gensymPrefix();
    if (prefix != null) {
      out.perform(Op.SET_GENSYM_PREFIX, Operand.constant(prefix));
    }
    if (expansion.gensyms() > 0) {
      out.perform(Op.SKIP_GENSYMS, new Operand.Immediate(expansion.gensyms()));
      out.checkpoints.noteEffect();
    }
  }

  /**
   * For {@code compile}: a call of a predefined macro whose name the program may yet take for a
   * function. Both readings are compiled, and the definition at the time chooses. A reading that
   * makes no sense is left to the interpreter, which says so if it is ever reached.
   */
  void expandUnlessRedefined(Datum form, Datum expander, Destination destination) {
    Label redefined = new Label();
    Label done = new Label();
    out.jumpUnless(
        Op.HAS_EXPANDER, redefined, Operand.constant(form.car()), Operand.constant(expander));
    Runnable asMacro = () -> expand(form, expander, destination);
    Runnable asFunction = () -> translator.calls.call(form, form.car(), destination);
    boolean expanded = translator.attempt(Integer.MAX_VALUE, asMacro);
    if (!expanded) {
      translator.interpret(form, destination);
    }
    out.jump(done);
    out.place(redefined);
    if (!expanded) {
      asFunction.run();
    } else if (!attemptSilently(asFunction)) {
      translator.interpret(form, destination);
    }
    out.place(done);
  }

  private boolean attemptSilently(Runnable translation) {
    translator.environment.setDoubtful(++doubts > 0);
    try {
      return translator.attempt(Integer.MAX_VALUE, translation);
    } finally {
      translator.environment.setDoubtful(--doubts > 0);
    }
  }
}
