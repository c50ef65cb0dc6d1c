package utilisp.core.test;

import java.util.List;
import utilisp.core.library.Library;
import utilisp.core.macro.Template;
import utilisp.core.test.property.Case;
import utilisp.core.test.property.Search;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * {@code for-all}, and the choices from which {@code lib/system/test-generators.l} makes values.
 */
@Chapter("Test programs")
public final class PropertyBuiltins {
  private static final int USUAL_CASES = 100;
  private static final int OPEN = Codes.builtinNumber("for-all:open");
  private static final int NEXT = Codes.builtinNumber("for-all:next");
  private static final int BIND = Codes.builtinNumber("for-all:bind");
  private static final int RECOVER = Codes.builtinNumber("for-all:recover");

  private PropertyBuiltins() {}

  /**
   * The trials are a loop in place, not calls of a function, so that their forms see the variables
   * of a compiled caller. The section's one form is:
   *
   * <pre>
   * (loop (or (for-all:next) (exit))
   *       (catch tag (unwind-protect (lets ((var (for-all:bind 'var generator))...) form...)
   *                    (for-all:recover))))
   * </pre>
   */
  @Builtin(
      name = "for-all",
      args = "[cases] ((var generator)...) form...",
      macro = true,
      pure = true,
      help =
          "Runs the forms on 100 cases, or so many, and reports the smallest in which they fail.")
  public static int forAll(Vm vm, int forms) {
    Heap heap = vm.heap;
    boolean counted = heap.isCons(forms) && Word.isFixnum(heap.car(forms));
    int cases = counted ? heap.car(forms) : Word.fixnum(USUAL_CASES);
    int body = CheckBuiltins.after(vm, counted ? 2 : 1, forms);
    int bindings = heap.car(counted ? heap.cdr(forms) : forms);
    requireBindings(vm, bindings);

    Template form = TestBuiltins.openSection(vm, OPEN, List.of(cases)).open(Known.LOOP);
    form.open(Known.OR).open().add(vm.codes.builtin(NEXT)).close().open(Known.EXIT).close().close();
    form.open(Known.CATCH).add(vm.codes.builtin(RECOVER)).open(Known.UNWIND_PROTECT);
    form.open(Known.LETS).open();
    for (int rest = bindings; rest != Word.NIL; rest = heap.cdr(rest)) {
      int variable = heap.car(heap.car(rest));
      form.open().add(variable).open().add(vm.codes.builtin(BIND)).quote(variable);
      form.splice(heap.cdr(heap.car(rest))).close().close();
    }
    form.close().splice(body).close();
    form.open().add(vm.codes.builtin(RECOVER)).close().close().close();
    return TestBuiltins.closeSection(vm, form.close());
  }

  private static void requireBindings(Vm vm, int bindings) {
    Heap heap = vm.heap;
    for (int rest = bindings; rest != Word.NIL; rest = heap.cdr(rest)) {
      vm.safePoints.checkInterrupt();
      int binding = heap.isCons(rest) ? heap.car(rest) : rest;
      if (!heap.isCons(binding)
          || !heap.isCons(heap.cdr(binding))
          || heap.cdr(heap.cdr(binding)) != Word.NIL) {
        throw vm.errors.signal(
            Known.ERR_ARGUMENT_TYPE, binding, "for-all takes a list of (var generator)");
      }
      vm.check.variable(heap.car(binding));
    }
  }

  /** A test's values depend on its name and not on the tests before it, so it can be run alone. */
  @Builtin(
      name = "for-all:open",
      args = "cases",
      hidden = true,
      help = "Opens the section of a for-all.")
  public static int open(Vm vm, int cases) {
    if (vm.check.count(cases) == 0) {
      throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, cases, "for-all needs at least one case");
    }
    Tester tester = Tester.of(vm);
    Attempt attempt = tester.attemptForSection();
    Property outer = attempt.property();
    long seed =
        outer != null
            ? outer.innerSeed()
            : Search.derive(
                Search.derive(tester.seed(), attempt.name.hashCode()), attempt.countProperty());
    attempt.open(new Property(vm, seed, Word.fixnumValue(cases)));
    return Word.NIL;
  }

  @Builtin(name = "for-all:next", hidden = true, help = "Starts a trial; nil if none is left.")
  public static boolean next(Vm vm) {
    return property(vm).nextTrial();
  }

  @Builtin(
      name = "for-all:bind",
      args = "var generator",
      hidden = true,
      help = "A value from the generator, which is noted as the variable's in this trial.")
  public static int bind(Vm vm, Args args) {
    int value = Library.call(vm, Generators.FILE, "draw", Generators.require(vm, args.get(1)));
    property(vm).noteBinding(Shown.form(vm, args.get(0)), Shown.withSharing(vm, value));
    return value;
  }

  /** An error abandons the computation, and a throw from a cleanup takes the place of that. */
  @Builtin(
      name = "for-all:recover",
      hidden = true,
      help = "Ends a trial; if an error is ending it, the search goes on all the same.")
  public static int recover(Vm vm) {
    Attempt attempt = Tester.of(vm).current();
    return attempt != null && attempt.recover()
        ? vm.exits.throwTo(vm.codes.builtin(RECOVER), Word.NIL)
        : Word.NIL;
  }

  @Builtin(
      name = "for-all:choose",
      args = "low high",
      hidden = true,
      help = "A fixnum from low to high, which shrinks towards 0.")
  public static int choose(Vm vm, int low, int high) {
    return Word.fixnum(property(vm).trial().choose(vm.check.fixnum(low), vm.check.fixnum(high)));
  }

  @Builtin(
      name = "for-all:part",
      args = "fn argument",
      hidden = true,
      help = "Calls fn, whose choices shrinking may then treat as a unit.")
  public static int part(Vm vm, int function, int argument) {
    Case trial = property(vm).trial();
    int start = trial.position();
    int value = vm.call(function, argument);
    trial.endPart(start);
    return value;
  }

  @Builtin(
      name = "for-all:many",
      args = "fn argument",
      hidden = true,
      help = "A list of the values of some calls of fn, any of which shrinking may leave out.")
  public static int many(Vm vm, Args args) {
    Case trial = property(vm).trial();
    try (RootScope scope = vm.openScope()) {
      ListBuilder values = new ListBuilder(vm.heap, scope);
      int start = trial.position();
      for (int left = trial.planLength(); trial.hasMore(left > 0); left--) {
        values.add(vm.call(args.get(0), args.get(1)));
        trial.endPart(start);
        start = trial.position();
      }
      return values.list();
    }
  }

  private static Property property(Vm vm) {
    Attempt attempt = Tester.of(vm).current();
    Property property = attempt == null ? null : attempt.property();
    if (property == null) {
      throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, Word.NIL, "no for-all is in progress");
    }
    return property;
  }
}
