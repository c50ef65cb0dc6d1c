package utilisp.core.test;

import utilisp.core.macro.Template;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * The checks. Each expands into a call of one of the {@link Judges}, which gets the check's forms
 * and their values. So the forms stay in the function that has the check, and see its variables
 * even when it is compiled. With notes, the expansion is {@code (or judgement (check:note
 * note...))}.
 */
@Chapter("Test programs")
public final class CheckBuiltins {
  private static final int JUDGE_TRUE = Codes.builtinNumber("check:true");
  private static final int JUDGE_EQUAL = Codes.builtinNumber("check:equal");
  private static final int JUDGE_ERROR = Codes.builtinNumber("check:error");
  private static final int JUDGE_COLLECTED = Codes.builtinNumber("check:collected");
  private static final int NOTE = Codes.builtinNumber("check:note");
  private static final int THROW = Codes.builtinNumber("throw");
  private static final int WEAK_CONS = Codes.builtinNumber("weak-cons");

  private CheckBuiltins() {}

  /** Not pure: the expansion depends on which of the form's operators are functions. */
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
      return endCheck(vm, openJudge(vm, form, JUDGE_TRUE, forms).add(tested).close(), notes);
    }
    boolean hasNotes = vm.heap.isCons(notes);
    openJudge(vm, operands.openBinding(form), JUDGE_TRUE, forms);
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
    Template form = openJudge(vm, beginCheck(vm, notes), JUDGE_EQUAL, forms);
    form.add(vm.heap.car(forms)).add(vm.heap.car(vm.heap.cdr(forms))).close();
    return endCheck(vm, form, notes);
  }

  /** The expansion binds the handler to throw a token, which no form would return. */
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
    Template form = openJudge(vm, beginCheck(vm, notes), JUDGE_ERROR, forms);
    form.open(Known.CATCH).quote(forms).open(Known.LET).open().open().add(kind);
    form.open(Known.QUOTE).open(Known.LAMBDA);
    form.open().open().add(kind).close().open().add(kind).close().close();
    form.open().add(vm.codes.builtin(THROW)).quote(forms).add(Judges.errorToken(vm)).close();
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
    openJudge(vm, form, JUDGE_COLLECTED, forms);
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

  private static Template beginCheck(Vm vm, int notes) {
    return vm.heap.isCons(notes) ? new Template(vm).open(Known.OR) : new Template(vm);
  }

  private static int endCheck(Vm vm, Template form, int notes) {
    if (vm.heap.isCons(notes)) {
      form.open().add(vm.codes.builtin(NOTE)).splice(notes).close().close();
    }
    return form.build();
  }

  /** It quotes the call's own list, since hot code can keep no constant that an expander makes. */
  private static Template openJudge(Vm vm, Template form, int judge, int forms) {
    return form.open().add(vm.codes.builtin(judge)).quote(forms);
  }

  /** The handler that {@code check-error} names, with or without a quote. */
  static int unquoted(Vm vm, int form) {
    Heap heap = vm.heap;
    boolean quoted =
        heap.isCons(form)
            && heap.car(form) == vm.symbol(Known.QUOTE)
            && heap.isCons(heap.cdr(form));
    return quoted ? heap.car(heap.cdr(form)) : form;
  }
}
