package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import utilisp.core.check.Context.Enclosure;
import utilisp.core.check.Facts.Trait;
import utilisp.core.eval.Patterns;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.Known;
import utilisp.gc.Word;

/**
 * Walks the special forms and lambda lists. It reports what the interpreter would refuse, and no
 * more: a surplus part that is ignored, or a clause that is never reached, is no mistake.
 */
final class SpecialForms {
  private final Walker walker;

  SpecialForms(Walker walker) {
    this.walker = walker;
  }

  void walk(SpecialForm form, List<Form> parts, Context context) {
    if (parts.size() < leastParts(form)) {
      malformed(form, "a part is missing", context);
      walker.walk(parts, context.doubting());
      return;
    }
    switch (form) {
      case COMMENT -> {}
      case QUOTE -> walker.data(parts.get(0), context);
      case FUNCTION -> function(parts.get(0), context);
      case PROGN, PROG1, PROG2, CATCH, UNWIND_PROTECT -> walker.walk(parts, context);
      case AND -> until(Word.NIL, parts, context);
      case OR -> until(Word.T, parts, context);
      case LOOP -> {
        context.facts().traits.add(Trait.HAS_LOOP);
        walker.walk(parts, context.within(Enclosure.LOOP));
      }
      case SETQ -> setq(parts, context);
      case PUSH -> {
        walker.walk(parts.get(0), context);
        update(form, parts.get(1), context);
      }
      case POP -> update(form, parts.get(0), context);
      case LET, LETS -> walker.walk(rest(parts), let(form, parts.get(0), context));
      case PROG -> prog(parts, context);
      case GO -> context.use(Use.Need.TAG, parts.get(0).name());
      case COND -> clauses(form, parts, context);
      case SELECTQ, MATCH -> {
        walker.walk(parts.get(0), context);
        clauses(form, rest(parts), context);
      }
    }
  }

  private static int leastParts(SpecialForm form) {
    return switch (form) {
      case COMMENT, PROGN, SETQ, AND, OR, COND, LOOP -> 0;
      case PROG2, PUSH -> 2;
      default -> 1;
    };
  }

  /** What follows the constant is never evaluated, which is an old way to switch code off. */
  private void until(int constant, List<Form> forms, Context outer) {
    Context context = outer;
    for (Form form : forms) {
      walker.walk(form, context);
      context = form.word() == constant ? context.doubting() : context;
    }
  }

  private void function(Form function, Context context) {
    if (function.isLambda()) {
      walker.function(function, context);
    } else {
      walker.data(function, context);
      if (function.isVariable()
          && walker.lisp.meaning(function) instanceof OperatorMeaning.Undefined) {
        context.use(Use.Need.OPERATOR, function.name());
      }
    }
  }

  private void setq(List<Form> parts, Context context) {
    if (parts.size() % 2 != 0) {
      malformed(SpecialForm.SETQ, parts.getLast() + " has no form after it", context);
    }
    for (int i = 0; i < parts.size(); i += 2) {
      if (isVariable("setq", parts.get(i), context)) {
        assign(parts.get(i).name(), context);
      }
      if (i + 1 < parts.size()) {
        walker.walk(parts.get(i + 1), context);
      }
    }
  }

  static void assign(String name, Context context) {
    Facts facts = context.facts();
    if (context.binds(name)) {
      return;
    }
    facts.add(Definition.plain(name, NameRole.VARIABLE, context.site()), context.atLoad());
    if (name.equals(Known.ERR_UNDEFINED_FUNCTION.lispName())) {
      facts.traits.add(Trait.HANDLES_UNDEFINED);
    } else if (name.equals(Known.ERR_UNBOUND_VARIABLE.lispName())) {
      facts.traits.add(Trait.HANDLES_UNBOUND);
    }
  }

  /** {@code push} and {@code pop} need a value to start from, so they do not count as setting. */
  private void update(SpecialForm form, Form variable, Context context) {
    if (isVariable(form.lispName(), variable, context)) {
      walker.read(variable, context);
    }
  }

  /** Returns the context of the body. */
  private Context let(SpecialForm form, Form bindings, Context context) {
    if (!bindings.isList()) {
      malformed(form, bindings + " is no list of variables", context);
      return context.doubting();
    }
    Context body = context;
    for (Form binding : bindings.elements()) {
      List<Form> parts = binding.elements();
      if (parts.isEmpty() || (form == SpecialForm.LET && parts.size() != 2)) {
        Context place = walker.enter(binding, walker.enter(bindings, context));
        malformed(form, "the binding " + binding + " is not (var form)", place);
        context.facts().excused.addAll(bindings.symbols());
        return body.doubting();
      }
      walker.walk(rest(parts), walker.enter(binding, form == SpecialForm.LET ? context : body));
      body = bind(form.lispName(), parts.get(0), binding, body);
    }
    return body;
  }

  private void prog(List<Form> parts, Context context) {
    context.facts().traits.add(Trait.HAS_PROG);
    if (!parts.get(0).isList()) {
      malformed(SpecialForm.PROG, parts.get(0) + " is no list of variables", context);
    }
    Context body = bindInTurn("prog", parts.get(0), context).within(Enclosure.PROG);
    for (Form item : rest(parts)) {
      if (item.isCons()) {
        walker.walk(item, body);
      } else {
        context.facts().tags.add(item.name());
      }
    }
  }

  /** Walks {@code (parameters form...)}. */
  void lambda(Form definition, Context context) {
    Form parameters = definition.car();
    Context body = bindInTurn("lambda list", parameters, context);
    Context place = walker.enter(parameters, context);
    if (!parameters.tail().isNil()) {
      place.fault(
          "malformed lambda list: "
              + parameters.tail()
              + " is never bound; a function has no rest parameter: take a list, or make it a macro");
      body = body.doubting();
    }
    for (Form parameter : parameters.elements()) {
      if (Arity.isForeignKeyword(parameter)) {
        walker
            .enter(parameter, place)
            .fault(
                "UtiLisp has no "
                    + parameter
                    + "; an optional parameter is written (name default), and only a macro takes"
                    + " any number of arguments");
      }
    }
    walker.walk(definition.cdr().elements(), body);
  }

  /** Binds each {@code var} or {@code (var form...)}; returns the context that has them all. */
  private Context bindInTurn(String owner, Form variables, Context context) {
    Context inner = context;
    for (Form variable : variables.elements()) {
      if (variable.isCons()) {
        walker.walk(variable.cdr().elements(), walker.enter(variable, inner));
      }
      inner = bind(owner, variable.isCons() ? variable.car() : variable, variables, inner);
    }
    return inner;
  }

  private Context bind(String owner, Form variable, Form holder, Context context) {
    Context place = walker.enter(holder, context);
    return isVariable(owner, variable, place)
        ? place.binding(variable.name()).at(context.site())
        : context;
  }

  private boolean isVariable(String owner, Form x, Context context) {
    if (x.isVariable()) {
      return true;
    }
    String advice =
        x.isSymbol()
            ? " cannot be bound or assigned"
            : owner.equals("setq") || owner.equals("push") || owner.equals("pop")
                ? " is no variable; setl assigns a place, and set a computed symbol"
                : " is no variable";
    walker.enter(x, context).fault("malformed " + owner + ": " + x + advice);
    context.facts().excused.addAll(x.symbols());
    return false;
  }

  private void clauses(SpecialForm form, List<Form> clauses, Context outer) {
    Context context = outer;
    for (Form clause : clauses) {
      Context inner = walker.enter(clause, context);
      if (!clause.isCons()) {
        malformed(form, "the clause " + clause + " is no list", inner);
        context = context.doubting();
        continue;
      }
      Form first = clause.car();
      if (form == SpecialForm.COND) {
        walker.walk(first, inner);
        inner = first.isNil() ? inner.doubting() : inner;
      } else if (form == SpecialForm.MATCH) {
        inner = bindPattern(first, inner);
      }
      walker.walk(clause.cdr().elements(), inner);
      if (first.word() == Word.T) {
        context = context.doubting();
      }
    }
  }

  private Context bindPattern(Form pattern, Context context) {
    Context inner = context;
    Deque<Form> waiting = new ArrayDeque<>(List.of(pattern));
    for (int left = Walker.MOST_FORMS; left > 0 && !waiting.isEmpty(); left--) {
      Form part = waiting.pop();
      if (Arity.isForeignKeyword(part)) {
        walker
            .enter(part, context)
            .fault(
                "UtiLisp has no "
                    + part
                    + "; in a pattern, a dot takes the rest, as in (first . rest)");
      }
      if (part.isVariable()) {
        inner = inner.binding(part.name());
      } else if (part.isCons() && !Patterns.isQuotation(walker.lisp.vm, part.word())) {
        waiting.push(part.cdr());
        waiting.push(part.car());
      }
    }
    return inner;
  }

  private static void malformed(SpecialForm form, String problem, Context context) {
    context.fault(
        "malformed "
            + form.lispName()
            + ": "
            + problem
            + "; it is written "
            + Predefined.usage(form));
  }

  private static List<Form> rest(List<Form> forms) {
    return forms.subList(1, forms.size());
  }
}
