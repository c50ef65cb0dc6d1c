package utilisp.core.check;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Assumption.Claim;
import utilisp.core.check.ConfinedLisp.Outcome;
import utilisp.core.check.ConfinedLisp.Signal;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;

/** Expands macro calls, and tells a call that is wrong from an expander that cannot run here. */
final class ConfinedExpander {
  private final Walker walker;

  /** The macros that have once run into a limit, and would waste as much at each call. */
  private final Set<String> runaways = new HashSet<>();

  ConfinedExpander(Walker walker) {
    this.walker = walker;
  }

  /** Gives the expansion of a call of the program's own macro to {@code next}, if there is one. */
  void expand(
      Form call, OperatorMeaning.Macro macro, Context context, BiConsumer<Form, Context> next) {
    String name = call.car().name();
    context.use(Use.Need.OPERATOR, name);
    context.facts().provided.add(name);
    Context inner = context.assuming(name, Claim.MACRO);

    if (runaways.contains(name)) {
      walker.opaque(call, context);
      return;
    }
    Outcome outcome = walker.lisp.expand(macro.expander(), call);
    Form expansion = outcome.value();
    Signal signal = outcome.signal();
    if (expansion != null) {
      if (!expansion.isCons() || expansion.quoted() != null) {
        // The expander has done the work, and may have kept these.
        walker.data(call.cdr(), context);
      }
      Context built = inner.at(inner.site().builtBy(name));
      if (!walker.runsAway(context, () -> next.accept(expansion, built))) {
        return;
      }
    }
    if (signal == null) {
      runaways.add(name);
    }
    if (signal != null && isMisfit(call, signal)) {
      inner.fault(misfit(call, context));
    } else if (context.atLoad() && macro.expander().isLambda()) {
      // It might have defined any name in its templates.
      context.facts().excused.addAll(macro.expander().cdr().symbols());
    }
    noteWant(signal, context);
    walker.opaque(call, context);
  }

  /** Whether the expander itself has refused the argument forms as a whole. */
  private static boolean isMisfit(Form call, Signal signal) {
    return signal.handler() == Known.ERR_ARGUMENT_TYPE
        && call.car().isSymbol()
        && signal.what().word() == call.cdr().word()
        && signal.where().word() == call.car().word();
  }

  private String misfit(Form call, Context context) {
    String name = call.car().name();
    Form definition = walker.lisp.definition(call.car());
    return "wrong number or shape of arguments for the macro "
        + name
        + "; the call is "
        + Definition.stored(walker.lisp.vm, name, definition, context.site()).usage();
  }

  private static void noteWant(@Nullable Signal signal, Context context) {
    if (signal != null
        && (signal.handler() == Known.ERR_UNDEFINED_FUNCTION
            || signal.handler() == Known.ERR_UNBOUND_VARIABLE)) {
      context.facts().wanted.add(signal.what().name());
    }
  }

  void expandPredefined(Form call, BuiltinInfo macro, Context context) {
    boolean isAlias = !call.car().name().equals(macro.name());
    Context inner = isAlias ? context : context.assuming(macro.name(), Claim.PREDEFINED);
    Outcome outcome = walker.lisp.expand(walker.lisp.expander(macro), call);
    Form expansion = outcome.value();
    Signal signal = outcome.signal();
    if (expansion != null) {
      if (macro.name().equals("declare")) {
        context.facts().excused.addAll(call.cdr().symbols());
      }
      boolean expectsError = Predefined.parameter(macro, 0).startsWith("err:");
      walker.walk(expansion, expectsError ? inner.doubting() : inner);
      return;
    }
    if (signal != null && Predefined.parameter(macro, 0).equals("place")) {
      badPlace(call, macro, signal, inner);
    } else if (signal != null && (macro.pure() || isRefusal(call, signal))) {
      inner.fault(malformed(macro, signal));
    }
    walker.opaque(call, context);
  }

  /** Other errors of a macro that is not pure may come from the state of the confined Lisp. */
  private static boolean isRefusal(Form call, Signal signal) {
    return signal.handler() == Known.ERR_NUMBER_OF_ARGUMENTS
        || (signal.handler() == Known.ERR_ARGUMENT_TYPE
            && signal.what().word() == call.cdr().word());
  }

  /** A place may be a call of a macro that has not been seen, or that could not be expanded. */
  private void badPlace(Form call, BuiltinInfo macro, Signal signal, Context context) {
    Form place = call.cdr().isCons() ? call.cdr().car() : call.cdr();
    if (signal.what().word() == call.cdr().word()) {
      context.fault(malformed(macro, signal));
    } else if (signal.what().word() == place.word()) {
      Context inner =
          place.isCons() ? context.assuming(place.car().name(), Claim.FUNCTION) : context;
      walker.enter(place, inner).fault("malformed " + macro.name() + ": it cannot assign " + place);
      if (place.isCons()) {
        walker.walk(place, context);
      }
    } else if (place.isCons()) {
      walker.walk(place, context);
    }
  }

  private static String malformed(BuiltinInfo macro, Signal signal) {
    String advice = signal.detail() == null ? "" : signal.detail() + "; ";
    return "malformed " + macro.name() + ": " + advice + "it is written " + Predefined.usage(macro);
  }
}
