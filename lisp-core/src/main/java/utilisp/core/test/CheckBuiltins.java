package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.list.Equality;
import utilisp.core.macro.Template;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * {@code deftest} and its checks. A check expands into a call of a judge, which gets the check's
 * text and the values of its forms. So the forms stay in the function that has the check, and see
 * its variables even when it is compiled. Judges are called as code pieces, not by name.
 */
@Chapter("Test programs")
public final class CheckBuiltins {
  private static final int RUN = Codes.builtinNumber("deftest:run");
  private static final int JUDGE = Codes.builtinNumber("check:judge");
  private static final int THROW = Codes.builtinNumber("throw");
  private static final int CHECK = Codes.builtinNumber("check");
  private static final int CHECK_EQUAL = Codes.builtinNumber("check-equal");
  private static final int CHECK_ERROR = Codes.builtinNumber("check-error");
  private static final Limits VALUE_LIMITS = new Limits(0, 0, 2000);

  private CheckBuiltins() {}

  @Builtin(
      name = "deftest",
      args = "name form...",
      macro = true,
      help = "Runs the forms as a test, which a failed check or an error fails; t if it passes.")
  public static int deftest(Vm vm, int forms) {
    if (!vm.heap.isCons(forms)) {
      throw vm.errors.count();
    }
    Template call = new Template(vm).open().add(vm.codes.builtin(RUN));
    return call.quote(vm.heap.car(forms)).quote(vm.heap.cdr(forms)).close().build();
  }

  @Builtin(
      name = "deftest:run",
      args = "name forms",
      help = "Runs a list of forms as a test; deftest expands into it.")
  public static boolean run(Vm vm, int name, int forms) {
    return Tester.of(vm).runTest(Printer.text(vm, name, false, VALUE_LIMITS), forms);
  }

  @Builtin(
      name = "check",
      args = "form",
      macro = true,
      pure = true,
      help = "Fails the test if the form gives nil.")
  public static int check(Vm vm, int forms) {
    return judgement(vm, CHECK, forms, 1).splice(forms).close().build();
  }

  @Builtin(
      name = "check-equal",
      args = "expected form",
      macro = true,
      pure = true,
      help = "Fails the test unless the two forms give equal values.")
  public static int checkEqual(Vm vm, int forms) {
    return judgement(vm, CHECK_EQUAL, forms, 2).splice(forms).close().build();
  }

  /** The expansion binds the handler to throw the judge itself, which no form would return. */
  @Builtin(
      name = "check-error",
      args = "err:kind form",
      macro = true,
      pure = true,
      help = "Fails the test unless the form signals that kind of error.")
  public static int checkError(Vm vm, int forms) {
    Heap heap = vm.heap;
    Template call = judgement(vm, CHECK_ERROR, forms, 2);
    int kind = vm.check.variable(unquoted(vm, heap.car(forms)));
    call.open(Known.CATCH).quote(forms).open(Known.LET).open().open().add(kind);
    call.open(Known.QUOTE).open(Known.LAMBDA);
    call.open().open().add(kind).close().open().add(kind).close().close();
    call.open().add(vm.codes.builtin(THROW)).quote(forms).add(vm.codes.builtin(JUDGE)).close();
    call.close().close().close().close();
    return call.splice(heap.cdr(forms)).close().close().close().build();
  }

  private static int unquoted(Vm vm, int form) {
    Heap heap = vm.heap;
    boolean quoted =
        heap.isCons(form)
            && heap.car(form) == vm.symbol(Known.QUOTE)
            && heap.isCons(heap.cdr(form));
    return quoted ? heap.car(heap.cdr(form)) : form;
  }

  /** Opens the call of the judge, and adds the check's text. */
  private static Template judgement(Vm vm, int macro, int forms, int count) {
    int rest = forms;
    for (; count > 0 && vm.heap.isCons(rest); count--) {
      rest = vm.heap.cdr(rest);
    }
    if (count > 0 || vm.heap.isCons(rest)) {
      throw vm.errors.count();
    }
    Template call = new Template(vm).open().add(vm.codes.builtin(JUDGE));
    return call.open(Known.QUOTE).open().add(nameOf(vm, macro)).closeWith(forms).close();
  }

  @Builtin(
      name = "check:judge",
      args = "check value [actual]",
      help = "Records whether a check, given as its text, holds; the checks expand into it.")
  public static boolean judge(Vm vm, int check, int value, int actual) {
    Heap heap = vm.heap;
    if (actual != Word.ABSENT) {
      return Equality.equal(vm, value, actual) || fail(vm, check, show(vm, value), actual);
    } else if (heap.car(vm.check.cons(check)) != nameOf(vm, CHECK_ERROR)) {
      return value != Word.NIL || fail(vm, check, "anything but nil", value);
    }
    int kind = unquoted(vm, heap.car(vm.check.cons(heap.cdr(check))));
    return value == vm.codes.builtin(JUDGE)
        || fail(vm, check, "the error " + show(vm, kind), value);
  }

  /** Returns false, the value of a check that fails. */
  private static boolean fail(Vm vm, int check, String expected, int actual) {
    String shown = show(vm, actual);
    List<String> details = new ArrayList<>(List.of("expected: " + expected, "actual:   " + shown));
    if (shown.equals(expected)) {
      details.add("they print alike, but are not equal");
    }
    Tester.of(vm).fail(check, details);
    return false;
  }

  static boolean isCheck(Vm vm, int call) {
    int head = vm.heap.car(call);
    return head == nameOf(vm, CHECK)
        || head == nameOf(vm, CHECK_EQUAL)
        || head == nameOf(vm, CHECK_ERROR);
  }

  private static int nameOf(Vm vm, int builtin) {
    return vm.codes.name(vm.codes.builtin(builtin));
  }

  private static String show(Vm vm, int x) {
    return Printer.detailed(vm, x, VALUE_LIMITS);
  }
}
