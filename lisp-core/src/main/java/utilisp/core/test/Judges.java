package utilisp.core.test;

import java.util.List;
import java.util.StringJoiner;
import utilisp.core.lab.leak.LeakBuiltins;
import utilisp.core.memory.CollectorBuiltins;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * What the checks expand into. A judge takes the forms of a check and the values that they gave,
 * records whether the check holds, and returns that.
 */
@Chapter("Test programs")
public final class Judges {
  private static final int JUDGE = Codes.builtinNumber("check:judge");

  /** A value may be held by a dead object whose finalizer has yet to run, and that by another. */
  private static final int MAX_COLLECTIONS = 4;

  private Judges() {}

  /** What stands for the value of a form that has signalled the expected error. */
  static int errorToken(Vm vm) {
    return vm.codes.builtin(JUDGE);
  }

  @Builtin(
      name = "check:judge",
      args = "check value [actual]",
      help =
          "Records whether a check, given as its text, holds; compiled checks in older images call it.")
  public static boolean judge(Vm vm, int check, int value, int actual) {
    int forms = vm.heap.cdr(vm.check.cons(check));
    if (actual != Word.ABSENT) {
      return judgeEqual(vm, forms, value, actual);
    }
    return vm.heap.car(check) == vm.codes.name(vm.codes.builtinNamed("check-error"))
        ? judgeError(vm, forms, value)
        : judgeTrue(vm, forms, value, Word.ABSENT);
  }

  @Builtin(
      name = "check:true",
      args = "forms value [operands]",
      hidden = true,
      help = "Judges a check, given the vector in which it has noted its operands.")
  public static boolean judgeTrue(Vm vm, int forms, int value, int operands) {
    return value != Word.NIL
        ? Tester.of(vm).pass()
        : Tester.of(vm)
            .fail(
                () -> text(vm, "check", forms, 1),
                () -> operands == Word.ABSENT ? List.of() : Operands.describe(vm, operands));
  }

  @Builtin(
      name = "check:operand",
      args = "operands index form value",
      hidden = true,
      help = "Notes an operand's value in the vector, and returns the value.")
  public static int operand(Vm vm, Args args) {
    return Operands.keep(vm, args);
  }

  @Builtin(
      name = "check:equal",
      args = "forms expected actual",
      hidden = true,
      help = "Judges a check-equal.")
  public static boolean judgeEqual(Vm vm, int forms, int expected, int actual) {
    Difference difference = Difference.between(vm, expected, actual);
    return difference == null
        ? Tester.of(vm).pass()
        : Tester.of(vm).fail(() -> text(vm, "check-equal", forms, 2), difference::describe);
  }

  @Builtin(
      name = "check:error",
      args = "forms value",
      hidden = true,
      help = "Judges a check-error.")
  public static boolean judgeError(Vm vm, int forms, int value) {
    if (value == errorToken(vm)) {
      return Tester.of(vm).pass();
    }
    int kind = CheckBuiltins.unquoted(vm, vm.heap.car(vm.check.cons(forms)));
    List<String> details =
        List.of(
            "expected: the error " + Shown.value(vm, kind), "actual:   " + Shown.value(vm, value));
    return Tester.of(vm).fail(() -> text(vm, "check-error", forms, 2), () -> details);
  }

  @Builtin(
      name = "check:collected",
      args = "forms weak-cons",
      hidden = true,
      help = "Collects, and judges a check-collected by whether the weak car has died.")
  public static boolean judgeCollected(Vm vm, Args args) {
    String keeper = "the value is nil, which is never collected";
    if (vm.heap.weakness.weakCar(vm.check.kind(Kind.WEAK_CONS, args.get(1))) != Word.NIL) {
      collectAndFinalize(vm);
      int value = vm.heap.weakness.weakCar(args.get(1));
      if (value == Word.NIL || Word.isFixnum(value)) {
        return Tester.of(vm).pass();
      }
      keeper = LeakBuiltins.whyAliveText(vm, value);
    }
    List<String> details = keeper.lines().toList();
    return Tester.of(vm).fail(() -> text(vm, "check-collected", args.get(0), 1), () -> details);
  }

  private static void collectAndFinalize(Vm vm) {
    boolean finalizing = true;
    for (int i = 0; i < MAX_COLLECTIONS && finalizing; i++) {
      vm.heap.collect();
      finalizing = vm.heap.weakness.hasDueCalls();
      CollectorBuiltins.afterPause(vm);
    }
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

  /** A check as it was written, up to its notes. */
  private static String text(Vm vm, String name, int forms, int count) {
    StringBuilder text = new StringBuilder("(").append(name);
    int rest = forms;
    for (int i = 0; i < count && vm.heap.isCons(rest); i++, rest = vm.heap.cdr(rest)) {
      text.append(' ').append(Shown.form(vm, vm.heap.car(rest)));
    }
    return text.append(')').toString();
  }
}
