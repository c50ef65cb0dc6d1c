package utilisp.core.check;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Assumption.Claim;
import utilisp.core.check.Context.Enclosure;
import utilisp.core.check.Facts.Trait;
import utilisp.core.check.Use.Need;
import utilisp.core.help.Hints;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.gc.Kind;

/**
 * Walks the calls of predefined functions. The words of a function's usage say what its arguments
 * are: {@code fn} is a function, {@code form} is evaluated, and {@code forms} is a list of such.
 */
final class BuiltinCalls {
  private static final String LIST_FIRST = "the list comes first, and there is only one";

  private final Walker walker;
  private final Consumer<Load> loads;

  BuiltinCalls(Walker walker, Consumer<Load> loads) {
    this.walker = walker;
    this.loads = loads;
  }

  void walk(BuiltinInfo info, Form head, List<Form> arguments, Context context) {
    String name = head.isSymbol() ? head.name() : info.name();
    Context asPredefined = context.assuming(name, Claim.PREDEFINED);
    Context inside = head.isSymbol() ? context.assuming(name, Claim.FUNCTION) : context;
    String complaint = complaint(info, name, arguments);
    if (complaint != null) {
      asPredefined.fault(complaint + "; the call is " + Predefined.usage(info));
      walker.walk(arguments, inside);
      return;
    }
    if (info.name().equals("putd") && putd(arguments.get(0), arguments.get(1), context)) {
      return;
    }
    noteEffects(info.name(), arguments, asPredefined);
    for (int i = 0; i < arguments.size(); i++) {
      Form argument = arguments.get(i);
      Form constant = argument.quoted();
      String parameter = Predefined.parameter(info, i);
      if (constant != null && parameter.equals("fn")) {
        int count = info.name().equals("funcall") ? arguments.size() - 1 : Use.UNCOUNTED;
        passed(constant, count, walker.enter(argument, asPredefined));
      } else if (constant != null && parameter.equals("form")) {
        walker.walk(constant, asPredefined);
      } else if (constant != null && parameter.equals("forms")) {
        walker.walk(constant.elements(), asPredefined.inFunction());
      } else {
        checkFixnum(info, argument, asPredefined);
        walker.walk(argument, inside);
      }
    }
  }

  private @Nullable String complaint(BuiltinInfo info, String name, List<Form> arguments) {
    boolean maps = Predefined.parameter(info, 1).equals("fn") && info.maxArgs() == 2;
    if (maps
        && Predefined.parameter(info, 0).equals("list")
        && arguments.size() >= 2
        && (isFunction(arguments.get(0))
            ? !isFunction(arguments.get(1))
            : isData(arguments.get(1)))) {
      return "wrong order of arguments for " + name + ": " + LIST_FIRST;
    }
    return info.accepts(arguments.size()) ? null : Arity.of(info).complaint(name, arguments.size());
  }

  /** Whether a form is written like a function argument. */
  private boolean isFunction(Form form) {
    Form constant = form.quoted();
    return constant == null ? form.isLambda() : constant.isVariable() || constant.isLambda();
  }

  private static boolean isData(Form form) {
    Form constant = form.quoted();
    return constant != null && constant.isCons() && !constant.startsWith(Known.LAMBDA);
  }

  /** Walks a constant that is passed where a function is needed. */
  private void passed(Form function, int count, Context context) {
    if (function.isLambda()) {
      walker.function(function, context);
    } else if (!function.isVariable()) {
      walker.data(function, context);
    } else {
      String name = function.name();
      OperatorMeaning meaning = walker.lisp.meaning(function);
      Context asPredefined = walker.enter(function, context.assuming(name, Claim.PREDEFINED));
      if (meaning instanceof OperatorMeaning.Special) {
        asPredefined.fault(Judge.cannotBePassed(name, NameRole.SPECIAL_FORM));
      } else if (!(meaning instanceof OperatorMeaning.Builtin builtin)) {
        TextPlace site = context.site().at(name);
        context.facts().add(new Use(Need.FUNCTION, name, count, site, context.assumption()));
      } else if (builtin.info().macro()) {
        asPredefined.fault(Judge.cannotBePassed(name, NameRole.MACRO));
      } else if (count != Use.UNCOUNTED && !builtin.info().accepts(count)) {
        asPredefined.fault(Arity.of(builtin.info()).complaint(name, count));
      } else if (List.of("eval", "set", "putd").contains(builtin.info().name())) {
        context.facts().traits.add(Trait.COMPUTES_NAMES);
      }
    }
  }

  private static void checkFixnum(BuiltinInfo info, Form argument, Context context) {
    if (argument.is(Kind.FLONUM) || argument.is(Kind.BIGNUM)) {
      String generic = Hints.genericArithmetic(info.name());
      if (generic != null) {
        String name = Definition.spelling(info.name());
        context.fault(name + " takes only fixnums; " + generic + " takes any number");
      }
    }
  }

  /** Notes a definition; returns whether that has walked the arguments too. */
  private boolean putd(Form symbol, Form value, Context context) {
    String name = symbol.constantName();
    Form constant = value.quoted();
    if (name == null) {
      context.facts().traits.add(Trait.COMPUTES_NAMES);
      context.facts().nameParts.addAll(symbol.strings());
      return false;
    }
    Definition definition =
        constant == null
            ? Definition.plain(name, NameRole.UNKNOWN_OPERATOR, context.site())
            : Definition.stored(walker.lisp.vm, name, constant, context.site());
    context.facts().add(definition, context.atLoad());
    if (constant != null && constant.isLambda()) {
      walker.function(constant, context);
    } else if (constant != null && constant.startsWith(Known.MACRO) && constant.cdr().isLambda()) {
      walker.function(constant.cdr(), context.within(Enclosure.EXPANDER));
    } else {
      walker.walk(value, context);
    }
    return true;
  }

  private void noteEffects(String function, List<Form> arguments, Context context) {
    Facts facts = context.facts();
    String name = arguments.isEmpty() ? null : arguments.get(0).constantName();
    switch (function) {
      case "set" -> {
        if (name != null) {
          SpecialForms.assign(name, context);
        } else {
          facts.traits.add(Trait.COMPUTES_NAMES);
          facts.nameParts.addAll(arguments.get(0).strings());
        }
      }
      case "eval", "exstr" -> {
        if (function.equals("exstr") || arguments.get(0).quoted() == null) {
          facts.traits.add(Trait.COMPUTES_NAMES);
          arguments.get(0).strings().forEach(text -> facts.nameParts.addAll(Facts.words(text)));
        }
      }
      case "intern" -> facts.nameParts.addAll(arguments.get(0).strings());
      case "print", "prin1", "princ" -> {
        if (context.atLoad() && name == null) {
          facts.traits.add(Trait.PRINTS_RESULTS);
        }
      }
      case "boundp", "definedp" -> {
        if (name != null) {
          facts.excused.add(name);
        }
      }
      case "return" -> {
        if (!context.isWithin(Enclosure.PROG)
            && (context.atLoad() || context.isWithin(Enclosure.LOOP))) {
          context.use(Need.TARGET, function);
        }
      }
      case "exit" -> {
        if (!context.isWithin(Enclosure.LOOP)
            && (context.atLoad() || context.isWithin(Enclosure.PROG))) {
          context.use(Need.TARGET, function);
        }
      }
      default -> {
        if (Load.FUNCTIONS.contains(function)) {
          loads.accept(new Load(function, name, context));
        }
      }
    }
  }
}
