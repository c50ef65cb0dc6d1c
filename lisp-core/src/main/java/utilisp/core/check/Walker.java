package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import utilisp.core.check.Assumption.Claim;
import utilisp.core.check.Use.Need;
import utilisp.core.eval.SpecialForm;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.Known;
import utilisp.gc.Kind;

/** Goes through code as the interpreter would, but down every branch, and notes {@link Facts}. */
final class Walker {
  private static final int MOST_DEPTH = 1000;

  /** For one top-level form or one function; a macro may expand without end. */
  static final int MOST_FORMS = 200_000;

  final ConfinedLisp lisp;
  private final SourceMap places;
  private final SpecialForms specialForms = new SpecialForms(this);
  private final BuiltinCalls builtinCalls;
  private final ConfinedExpander macroCalls = new ConfinedExpander(this);

  /** A function's body waits until the macros that it will find at run time are all defined. */
  private final Queue<Runnable> waitingBodies = new ArrayDeque<>();

  private int depth;

  /** How many expansions of the program's macros are being walked. */
  private int expansions;

  private int formsLeft = MOST_FORMS;

  Walker(ConfinedLisp lisp, Consumer<Load> loads) {
    this.lisp = lisp;
    this.places = SourceMap.of(lisp.vm);
    this.builtinCalls = new BuiltinCalls(this, loads);
  }

  /** Walks the next function body that waits; false if there is none. */
  boolean walkWaitingBody() {
    Runnable body = waitingBodies.poll();
    if (body != null) {
      body.run();
    }
    return body != null;
  }

  void dropWaitingBodies() {
    waitingBodies.clear();
  }

  /**
   * Walks a top-level form. Then gives {@code evaluator} each of the forms that it consists of once
   * macros and {@code progn} are out of the way, in time for the next to see what it defines.
   */
  void topLevel(Form form, Context context, BiConsumer<Form, Context> evaluator) {
    afresh(form, context, () -> topLevelPart(form, context, evaluator));
  }

  private void topLevelPart(Form form, Context outer, BiConsumer<Form, Context> evaluator) {
    deeper(() -> {
      Context context = enter(form, outer);
      OperatorMeaning meaning =
          form.isCons() ? lisp.meaning(form.car()) : new OperatorMeaning.Other();
      if (meaning instanceof OperatorMeaning.Special special
          && special.form() == SpecialForm.PROGN) {
        for (Form part : form.cdr().elements()) {
          topLevelPart(part, context, evaluator);
        }
      } else if (meaning instanceof OperatorMeaning.Macro macro) {
        macroCalls.expand(
            form, macro, context, (code, inner) -> topLevelPart(code, inner, evaluator));
      } else {
        walk(form, context);
        evaluator.accept(form, context);
      }
    });
  }

  void walk(List<Form> forms, Context context) {
    for (Form form : forms) {
      walk(form, context);
    }
  }

  void walk(Form form, Context context) {
    if (form.isCons()) {
      deeper(() -> call(form, enter(form, context)));
    } else if (form.isVariable()) {
      read(form, context);
    }
  }

  /** Walks a form with limits of its own; it may be in a file that another form is loading. */
  private void afresh(Form form, Context context, Runnable walk) {
    int outerDepth = depth;
    int outerExpansions = expansions;
    int outerFormsLeft = formsLeft;
    depth = 0;
    expansions = 0;
    formsLeft = MOST_FORMS;
    try {
      walk.run();
      if (isExhausted()) {
        context.facts().excused.addAll(form.symbols());
      }
    } finally {
      depth = outerDepth;
      expansions = outerExpansions;
      formsLeft = outerFormsLeft;
    }
  }

  private void deeper(Runnable walk) {
    formsLeft = depth < MOST_DEPTH ? Math.max(0, formsLeft - 1) : 0;
    if (!isExhausted()) {
      depth++;
      walk.run();
      depth--;
    }
  }

  /**
   * Walks the expansion of a macro's call. Returns true if that call is to blame for reaching a
   * limit, and then the walk can go on after it. The blame is the innermost written call's that has
   * had half of each limit to itself, so that it spares the macros around and within an endless
   * one.
   */
  boolean runsAway(Context call, Runnable walkExpansion) {
    boolean written = call.site().builder() == null || expansions == 0;
    int formsBefore = formsLeft;
    expansions++;
    walkExpansion.run();
    expansions--;
    if (!isExhausted() || !written || depth > MOST_DEPTH / 2 || formsBefore < MOST_FORMS / 2) {
      return false;
    }
    formsLeft = formsBefore;
    return true;
  }

  /** Whether the rest of this top-level form or function is being skipped. */
  private boolean isExhausted() {
    return formsLeft == 0;
  }

  /** The context of a part of the form being walked; a part that a macro built has no place. */
  Context enter(Form part, Context context) {
    TextPlace site = context.site();
    if (!part.isCons()) {
      return context.at(site.at(part.name()));
    }
    Span span = places.find(part.word());
    boolean written = span != null && site.form().span.contains(span);
    return span != null && written ? context.at(TextPlace.of(site.form(), span)) : context;
  }

  void read(Form variable, Context context) {
    String name = variable.name();
    if (context.binds(name)) {
      context.facts().localsRead.add(name);
    } else if (!lisp.hasValue(variable)) {
      context.use(Need.VALUE, name);
    }
  }

  private void call(Form form, Context context) {
    Form head = form.car();
    OperatorMeaning meaning = lisp.meaning(head);
    if (meaning instanceof OperatorMeaning.Special special) {
      Context inner = context.assuming(head.name(), Claim.PREDEFINED);
      specialForms.walk(special.form(), form.cdr().elements(), inner);
    } else if (meaning instanceof OperatorMeaning.Builtin builtin) {
      if (builtin.info().macro()) {
        macroCalls.expandPredefined(form, builtin.info(), context);
      } else {
        builtinCalls.walk(builtin.info(), head, form.cdr().elements(), context);
      }
    } else if (meaning instanceof OperatorMeaning.Macro macro) {
      macroCalls.expand(form, macro, context, this::walk);
    } else if (head.isSymbol()) {
      namedCall(form, meaning instanceof OperatorMeaning.Undefined, context);
    } else {
      namelessCall(form, context);
    }
  }

  private void namedCall(Form form, boolean undefined, Context context) {
    String name = form.car().name();
    List<Form> arguments = form.cdr().elements();
    if (form.car().isNil() && context.site().builder() != null) {
      opaque(form, context); // The macro has looked up something that only a real run provides.
      return;
    }
    if (undefined && !Predefined.isFunction(name)) {
      suspectDefinition(form, context);
    } else {
      context.facts().provided.add(name);
    }
    TextPlace site = context.site().atHead(name);
    context.facts().add(new Use(Need.OPERATOR, name, arguments.size(), site, context.assumption()));
    walk(arguments, context.assuming(name, Claim.FUNCTION));
  }

  private void namelessCall(Form form, Context context) {
    Form head = form.car();
    List<Form> arguments = form.cdr().elements();
    if (head.isLambda()) {
      Arity arity = Arity.of(head.cdr().car());
      if (!arity.accepts(arguments.size())) {
        context.fault(arity.complaint("this lambda expression", arguments.size()));
      }
      walk(arguments, context);
      specialForms.lambda(head.cdr(), enter(head, context));
      return;
    }
    if (!head.is(Kind.CODE)) {
      String advice =
          head.isCons()
              ? "the head of a form is not evaluated: use funcall, or drop a pair of parentheses"
              : "a list that is data needs a quote, as in '(1 2 3)";
      context.fault("illegal function: " + head + "; " + advice);
    }
    walk(form.elements(), context.doubting());
  }

  /** Walks a call whose meaning cannot be had, for the sake of what it may bind or define. */
  void opaque(Form form, Context context) {
    suspectDefinition(form, context);
    walk(form.cdr().elements(), context.doubting());
  }

  /** An unknown {@code (defthing name ...)} may define that name, and others made from it. */
  private void suspectDefinition(Form form, Context context) {
    if (!context.atLoad() || !form.cdr().isCons()) {
      return;
    }
    Form first = form.cdr().car();
    Form subject = first.isCons() && first.quoted() == null ? first.car() : first;
    String operator = form.car().name();
    if (subject.isVariable() && (subject == first || operator.startsWith("def"))) {
      Facts facts = context.facts();
      (operator.startsWith("def") ? facts.subjects : facts.excused).add(subject.name());
    }
  }

  /** Walks a lambda expression that is called at some later time. */
  void function(Form lambda, Context context) {
    Context inner = enter(lambda, context).inFunction();
    if (context.atLoad()) {
      waitingBodies.add(
          () -> afresh(lambda, inner, () -> specialForms.lambda(lambda.cdr(), inner)));
    } else {
      specialForms.lambda(lambda.cdr(), inner);
    }
  }

  /** Walks a function that evaluation has put together, unless it only got a second name. */
  void computedFunction(String name, Form lambda, Context context) {
    Span written = places.findDefinition(lambda.word());
    if (written == null || context.site().form().span.contains(written)) {
      function(lambda, context.at(context.site().builtBy(name)));
    }
  }

  /** Notes a quoted object, which the program may yet use as code. */
  void data(Form datum, Context context) {
    Facts facts = context.facts();
    Set<String> symbols = datum.symbols();
    boolean inExpander = context.isWithin(Context.Enclosure.EXPANDER);
    boolean hasLambda = symbols.contains(Known.LAMBDA.lispName());
    if (!inExpander) {
      facts.quoted.addAll(symbols);
    }
    if (inExpander || hasLambda) {
      facts.inQuotedCode.addAll(symbols);
    }
    if (hasLambda && datum.isSymbol() && !inExpander) {
      facts.traits.add(Facts.Trait.COMPUTES_NAMES);
    }
  }
}
