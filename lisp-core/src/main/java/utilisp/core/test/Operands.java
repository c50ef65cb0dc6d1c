package utilisp.core.test;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Template;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.Args;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The parts of a checked form whose values its failure shows: the arguments of its predicates,
 * which {@code and}, {@code or} and {@code not} may combine, and the variables in the function
 * calls below those. The form is rebuilt so that it notes each value on the way:
 *
 * <pre>
 * (let ((v (vector 2)))
 *   (check:true 'forms (lessp (check:operand v 0 'x x) (check:operand v 1 'y y)) v))
 * </pre>
 *
 * <p>The values are held weakly, or a check of what the collector frees would defeat itself. An
 * instance is stale after an allocation.
 */
final class Operands {
  private static final int OPERAND = Codes.builtinNumber("check:operand");
  private static final int VECTOR = Codes.builtinNumber("vector");
  private static final int NOT = Codes.builtinNumber("not");
  private static final int NULL = Codes.builtinNumber("null");

  /** These two also end the walk of a circular form. */
  private static final int MAX_PARTS = 64;

  private static final int MAX_SHOWN = 16;

  /** What a form is to the check, which decides whether its value is worth showing. */
  private enum Role {
    /** The checked form, whose value is known to be nil. */
    WHOLE,
    /** An argument of {@code and}, {@code or} or {@code not}. */
    CONDITION,
    /** An argument of a predicate. */
    ARGUMENT,
    /** Anything below an argument. */
    DETAIL
  }

  /**
   * @param index its place among the shown, or -1
   * @param arguments empty unless the form has to be rebuilt
   * @param span where a form that has to be rebuilt was read
   */
  private record Part(int form, int index, List<Part> arguments, @Nullable Span span) {}

  private final Vm vm;
  private final Heap heap;
  private final Part whole;
  private int parts;
  private int shown;

  Operands(Vm vm, int form) {
    this.vm = vm;
    this.heap = vm.heap;
    this.whole = analyse(form, Role.WHOLE);
  }

  boolean isEmpty() {
    return shown == 0;
  }

  private Part analyse(int form, Role role) {
    boolean worthShowing =
        heap.isCons(form)
            ? (role == Role.CONDITION || role == Role.ARGUMENT) && !isQuotation(form)
            : role != Role.WHOLE && heap.isSymbol(form) && form != Word.NIL && form != Word.T;
    int index = worthShowing && shown < MAX_SHOWN ? shown++ : -1;
    List<Part> arguments = new ArrayList<>();
    int shownBefore = shown;
    if (heap.isCons(form) && evaluatesArguments(form)) {
      boolean testing = role == Role.WHOLE || role == Role.CONDITION;
      Role inner = !testing ? Role.DETAIL : isConnective(form) ? Role.CONDITION : Role.ARGUMENT;
      for (int rest = heap.cdr(form); rest != Word.NIL; rest = heap.cdr(rest)) {
        arguments.add(analyse(heap.car(rest), inner));
      }
    }
    return shown > shownBefore
        ? new Part(form, index, arguments, SourceMap.of(vm).find(form))
        : new Part(form, index, List.of(), null);
  }

  private int definitionOfHead(int form) {
    return heap.isSymbol(heap.car(form)) ? heap.definition(heap.car(form)) : Word.UNBOUND;
  }

  private boolean isQuotation(int form) {
    int definition = definitionOfHead(form);
    return definition == SpecialForm.QUOTE.marker() || definition == SpecialForm.FUNCTION.marker();
  }

  private boolean isConnective(int form) {
    int builtin = vm.codes.builtinOf(heap.car(form));
    return isAndOr(definitionOfHead(form)) || builtin == NOT || builtin == NULL;
  }

  private static boolean isAndOr(int definition) {
    return definition == SpecialForm.AND.marker() || definition == SpecialForm.OR.marker();
  }

  /** Whether all that follows the head is a proper list of forms, and not too long a one. */
  private boolean evaluatesArguments(int form) {
    int definition = definitionOfHead(form);
    if (Word.isMarker(definition) ? !isAndOr(definition) : !vm.interpreter.isFunction(definition)) {
      return false;
    }
    int rest = heap.cdr(form);
    for (; heap.isCons(rest) && parts < MAX_PARTS; rest = heap.cdr(rest)) {
      parts++;
    }
    return rest == Word.NIL;
  }

  /** Opens the {@code let} that holds the values. */
  Template openBinding(Template form) {
    form.open(Known.LET).open().open().add(variable());
    form.open().add(vm.codes.builtin(VECTOR)).add(Word.fixnum(shown)).close();
    return form.close().close();
  }

  /** Adds what {@code check:true} takes after the check's forms. */
  Template addJudgeArguments(Template form) {
    add(form, whole);
    return form.add(variable());
  }

  /** The name of a hidden built-in is in no symbol table, so no program can refer to it. */
  private int variable() {
    return vm.codes.name(vm.codes.builtin(OPERAND));
  }

  private void add(Template form, Part part) {
    if (part.index() >= 0) {
      form.open().add(vm.codes.builtin(OPERAND)).add(variable()).add(Word.fixnum(part.index()));
      form.quote(part.form());
    }
    if (part.arguments().isEmpty()) {
      form.add(part.form());
    } else {
      form.open().add(heap.car(part.form()));
      part.arguments().forEach(argument -> add(form, argument));
      form.close();
    }
    if (part.index() >= 0) {
      form.close();
    }
  }

  /**
   * Gives the rebuilt forms in the finished {@code let} the places of their originals, for errors
   * and for coverage. This alone may follow an allocation.
   */
  void passOnPlaces(int binding) {
    passOnPlaces(whole, element(element(binding, 2), 2));
  }

  private void passOnPlaces(Part part, int built) {
    int form = part.index() >= 0 ? element(built, 4) : built;
    if (part.span() != null) {
      SourceMap.of(vm).add(form, part.span());
    }
    for (int i = 0; i < part.arguments().size(); i++) {
      passOnPlaces(part.arguments().get(i), element(form, i + 1));
    }
  }

  private int element(int list, int index) {
    return heap.car(CheckBuiltins.after(vm, index, list));
  }

  /**
   * Does the work of {@code check:operand}. An element of the vector is nil until its operand has
   * been evaluated; then the operand's form if the value is nil, and else a weak cons of both.
   */
  static int keep(Vm vm, Args args) {
    Heap heap = vm.heap;
    int length = heap.vectorLength(vm.check.kind(Kind.VECTOR, args.get(0)));
    int index = vm.check.index(args.get(1), length);
    int form = args.get(2);
    int entry = args.get(3) == Word.NIL ? form : heap.weakness.newWeakCons(args.get(3), form);
    heap.setElement(args.get(0), index, entry);
    return args.get(3);
  }

  /** A line for each operand that was evaluated, and whose value has not been collected since. */
  static List<String> describe(Vm vm, int values) {
    Heap heap = vm.heap;
    Set<String> lines = new LinkedHashSet<>();
    for (int i = 0; heap.isVector(values) && i < heap.vectorLength(values); i++) {
      int entry = heap.element(values, i);
      boolean isPair = heap.is(Kind.WEAK_CONS, entry);
      int value = isPair ? heap.weakness.weakCar(entry) : Word.NIL;
      if (isPair ? value != Word.NIL : entry != Word.NIL) {
        int form = isPair ? heap.weakness.weakCdr(entry) : entry;
        lines.add(Shown.form(vm, form) + " = " + Shown.value(vm, value));
      }
    }
    return List.copyOf(lines);
  }
}
