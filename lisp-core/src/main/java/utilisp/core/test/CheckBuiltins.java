package utilisp.core.test;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import utilisp.core.lab.leak.LeakBuiltins;
import utilisp.core.macro.Template;
import utilisp.core.memory.CollectorBuiltins;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The checks. A check expands into a call of a judge, which gets the check's text and the values of
 * its forms. So the forms stay in the function that has the check, and see its variables even when
 * it is compiled. Judges are called as code pieces, not by name.
 *
 * <p>Images hold compiled calls of {@code check:judge}, so its arguments must keep their meaning.
 */
@Chapter("Test programs")
public final class CheckBuiltins {
  private static final int JUDGE = Codes.builtinNumber("check:judge");
  private static final int JUDGE_OPERANDS = Codes.builtinNumber("check:judge-operands");
  private static final int JUDGE_COLLECTED = Codes.builtinNumber("check:judge-collected");
  private static final int NOTE = Codes.builtinNumber("check:note");
  private static final int THROW = Codes.builtinNumber("throw");
  private static final int WEAK_CONS = Codes.builtinNumber("weak-cons");
  private static final int CHECK = Codes.builtinNumber("check");
  private static final int CHECK_EQUAL = Codes.builtinNumber("check-equal");
  private static final int CHECK_ERROR = Codes.builtinNumber("check-error");
  private static final int CHECK_COLLECTED = Codes.builtinNumber("check-collected");

  /** A value may be held by a dead object whose finalizer has yet to run, and that by another. */
  private static final int MAX_COLLECTIONS = 4;

  private CheckBuiltins() {}

  /** Not pure: the expansion depends on which of the names in the form are functions. */
  @Builtin(
      name = "check",
      args = "form note...",
      macro = true,
      help = "Fails the test if the form gives nil, and then shows its operands and the notes.")
  public static int check(Vm vm, int forms) {
    int notes = after(vm, 1, forms);
    int tested = vm.heap.car(forms);
    Operands operands = new Operands(vm, tested);
    Template form = beginCheck(vm, notes);
    if (operands.isEmpty()) {
      return endCheck(
          vm, openJudge(vm, form, JUDGE, CHECK, forms, notes).add(tested).close(), notes);
    }
    boolean hasNotes = vm.heap.isCons(notes);
    openJudge(vm, operands.openBinding(form), JUDGE_OPERANDS, CHECK, forms, notes);
    int expansion = endCheck(vm, operands.addJudgeArguments(form).close().close(), notes);
    operands.passOnPlaces(hasNotes ? vm.heap.car(vm.heap.cdr(expansion)) : expansion);
    return expansion;
  }

  @Builtin(
      name = "check-equal",
      args = "expected form note...",
      macro = true,
      pure = true,
      help = "Fails the test unless the two forms give equal values, and shows where they differ.")
  public static int checkEqual(Vm vm, int forms) {
    int notes = after(vm, 2, forms);
    Template form = openJudge(vm, beginCheck(vm, notes), JUDGE, CHECK_EQUAL, forms, notes);
    form.add(vm.heap.car(forms)).add(vm.heap.car(vm.heap.cdr(forms))).close();
    return endCheck(vm, form, notes);
  }

  /** The expansion binds the handler to throw the judge itself, which no form would return. */
  @Builtin(
      name = "check-error",
      args = "err:kind form note...",
      macro = true,
      pure = true,
      help = "Fails the test unless the form signals that kind of error.")
  public static int checkError(Vm vm, int forms) {
    Heap heap = vm.heap;
    int notes = after(vm, 2, forms);
    int kind = vm.check.variable(unquoted(vm, heap.car(forms)));
    Template form = openJudge(vm, beginCheck(vm, notes), JUDGE, CHECK_ERROR, forms, notes);
    form.open(Known.CATCH).quote(forms).open(Known.LET).open().open().add(kind);
    form.open(Known.QUOTE).open(Known.LAMBDA);
    form.open().open().add(kind).close().open().add(kind).close().close();
    form.open().add(vm.codes.builtin(THROW)).quote(forms).add(vm.codes.builtin(JUDGE)).close();
    form.close().close().close().close();
    form.add(heap.car(heap.cdr(forms))).close().close().close();
    return endCheck(vm, form, notes);
  }

  /** The judge gets a weak cons, since an argument of its own would keep the value alive. */
  @Builtin(
      name = "check-collected",
      args = "form note...",
      macro = true,
      pure = true,
      help = "Fails the test if anything keeps the form's value alive, and shows the path to it.")
  public static int checkCollected(Vm vm, int forms) {
    int notes = after(vm, 1, forms);
    Template form = beginCheck(vm, notes);
    openJudge(vm, form, JUDGE_COLLECTED, CHECK_COLLECTED, forms, notes);
    form.open().add(vm.codes.builtin(WEAK_CONS)).add(vm.heap.car(forms)).add(Word.NIL).close();
    return endCheck(vm, form.close(), notes);
  }

  /** What follows the first so many forms of a macro's call, which must be there. */
  static int after(Vm vm, int count, int forms) {
    int rest = forms;
    for (int i = 0; i < count; i++, rest = vm.heap.cdr(rest)) {
      if (!vm.heap.isCons(rest)) {
        throw vm.errors.count();
      }
    }
    return rest;
  }

  /** With notes, a check is {@code (or judgement (check:note note...))}. */
  private static Template beginCheck(Vm vm, int notes) {
    return vm.heap.isCons(notes) ? new Template(vm).open(Known.OR) : new Template(vm);
  }

  private static int endCheck(Vm vm, Template form, int notes) {
    if (vm.heap.isCons(notes)) {
      form.open().add(vm.codes.builtin(NOTE)).splice(notes).close().close();
    }
    return form.build();
  }

  /** Opens the call of a judge, and adds the check's text without its notes. */
  private static Template openJudge(
      Vm vm, Template form, int judge, int macro, int forms, int notes) {
    form.open().add(vm.codes.builtin(judge)).open(Known.QUOTE).open().add(nameOf(vm, macro));
    for (int rest = forms; rest != notes; rest = vm.heap.cdr(rest)) {
      form.add(vm.heap.car(rest));
    }
    return form.close().close();
  }

  private static int unquoted(Vm vm, int form) {
    Heap heap = vm.heap;
    boolean quoted =
        heap.isCons(form)
            && heap.car(form) == vm.symbol(Known.QUOTE)
            && heap.isCons(heap.cdr(form));
    return quoted ? heap.car(heap.cdr(form)) : form;
  }

  @Builtin(
      name = "check:judge",
      args = "check value [actual]",
      help = "Records whether a check, given as its text, holds; the checks expand into it.")
  public static boolean judge(Vm vm, int check, int value, int actual) {
    Heap heap = vm.heap;
    if (actual != Word.ABSENT) {
      Difference difference = Difference.between(vm, value, actual);
      return difference == null ? pass(vm) : fail(vm, check, difference::describe);
    } else if (heap.car(vm.check.cons(check)) != nameOf(vm, CHECK_ERROR)) {
      return value != Word.NIL ? pass(vm) : fail(vm, check, List::of);
    } else if (value == vm.codes.builtin(JUDGE)) {
      return pass(vm);
    }
    int kind = unquoted(vm, heap.car(vm.check.cons(heap.cdr(check))));
    return fail(
        vm,
        check,
        () ->
            List.of(
                "expected: the error " + Shown.value(vm, kind),
                "actual:   " + Shown.value(vm, value)));
  }

  @Builtin(
      name = "check:judge-operands",
      args = "check value operands values",
      hidden = true,
      help = "Records whether a check holds, given some of its operands and their values.")
  public static boolean judgeOperands(Vm vm, int check, int value, int operands, int values) {
    vm.check.kind(Kind.VECTOR, values);
    return value != Word.NIL
        ? pass(vm)
        : fail(vm, check, () -> Operands.describe(vm, operands, values));
  }

  @Builtin(
      name = "check:operand",
      args = "values index value",
      hidden = true,
      help = "Notes an operand's value in the vector, and returns the value.")
  public static int operand(Vm vm, Args args) {
    return Operands.keep(vm, args);
  }

  @Builtin(
      name = "check:judge-collected",
      args = "check weak-cons",
      hidden = true,
      help = "Collects, and records whether the car of the weak cons has died.")
  public static boolean judgeCollected(Vm vm, Args args) {
    vm.check.kind(Kind.WEAK_CONS, args.get(1));
    if (vm.heap.weakness.weakCar(args.get(1)) == Word.NIL) {
      return fail(vm, args.get(0), () -> List.of("the value is nil, which is never collected"));
    }
    for (int i = 0; i < MAX_COLLECTIONS; i++) {
      vm.heap.collect();
      boolean finalizing = vm.heap.weakness.hasDueCalls();
      CollectorBuiltins.afterPause(vm);
      if (!finalizing) {
        break;
      }
    }
    int value = vm.heap.weakness.weakCar(args.get(1));
    if (value == Word.NIL || Word.isFixnum(value)) {
      return pass(vm);
    }
    String path = LeakBuiltins.whyAliveText(vm, value);
    return fail(vm, args.get(0), () -> path.lines().toList());
  }

  @Builtin(
      name = "check:note",
      args = "note...",
      hidden = true,
      help = "Adds a line to the report of the check that has just failed; returns nil.")
  public static int note(Vm vm, Args notes) {
    StringJoiner line = new StringJoiner(" ", "note: ", "");
    for (int i = 0; i < notes.count(); i++) {
      line.add(Shown.prose(vm, notes.get(i)));
    }
    Tester.of(vm).addNote(line.toString());
    return Word.NIL;
  }

  private static boolean pass(Vm vm) {
    return Tester.of(vm).pass();
  }

  private static boolean fail(Vm vm, int check, Supplier<List<String>> details) {
    return Tester.of(vm).fail(() -> Shown.form(vm, check), details);
  }

  private static int nameOf(Vm vm, int builtin) {
    return vm.codes.name(vm.codes.builtin(builtin));
  }
}
