package utilisp.core.test;

import java.util.List;
import utilisp.core.macro.Template;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** {@code deftest}, and the forms that say how a test is to be run and judged. */
@Chapter("Test programs")
public final class TestBuiltins {
  private static final int RUN = Codes.builtinNumber("deftest:run");
  private static final int ADD_FIXTURE = Codes.builtinNumber("deftest:add-fixture");
  private static final int EXPECT_FAILURE = Codes.builtinNumber("expect-failure:open");
  private static final int CLOSE_SECTION = Codes.builtinNumber("deftest:close-section");
  private static final int SECTION_HELD = Codes.builtinNumber("deftest:section-held");
  private static final Limits NAME_LIMITS = new Limits(0, 0, 2000);

  private TestBuiltins() {}

  @Builtin(
      name = "deftest",
      args = "name form...",
      macro = true,
      help = "Runs the forms as a test, which a failed check or an error fails; t if it passes.")
  public static int deftest(Vm vm, int forms) {
    CheckBuiltins.after(vm, 1, forms);
    Template call = new Template(vm).open().add(vm.codes.builtin(RUN));
    return call.quote(vm.heap.car(forms)).quote(vm.heap.cdr(forms)).close().build();
  }

  @Builtin(
      name = "deftest:run",
      args = "name forms",
      help = "Runs a list of forms as a test; deftest expands into it.")
  public static boolean run(Vm vm, int name, int forms) {
    return Tester.of(vm).runTest(Printer.text(vm, name, false, NAME_LIMITS), forms);
  }

  @Builtin(
      name = "before-each",
      args = "form...",
      macro = true,
      help = "Has the forms run before each later test of the file.")
  public static int beforeEach(Vm vm, int forms) {
    return fixture(vm, forms, true);
  }

  @Builtin(
      name = "after-each",
      args = "form...",
      macro = true,
      help = "Has the forms run after each later test of the file, however that ends.")
  public static int afterEach(Vm vm, int forms) {
    return fixture(vm, forms, false);
  }

  private static int fixture(Vm vm, int forms, boolean before) {
    Template call = new Template(vm).open().add(vm.codes.builtin(ADD_FIXTURE));
    return call.quote(forms).add(Word.bool(before)).close().build();
  }

  @Builtin(
      name = "deftest:add-fixture",
      args = "forms before",
      hidden = true,
      help = "Keeps forms to run before or after each later test.")
  public static int addFixture(Vm vm, int forms, int before) {
    Fixtures fixtures = Tester.of(vm).fixtures();
    if (before == Word.NIL) {
      fixtures.addAfter(forms);
    } else {
      fixtures.addBefore(forms);
    }
    return Word.NIL;
  }

  @Builtin(
      name = "skip-test",
      args = "reason",
      help = "Ends the test as skipped; outside any, skips the later tests of the file.")
  public static int skipTest(Vm vm, int reason) {
    Tester.of(vm).skip(Shown.prose(vm, reason));
    return Word.NIL;
  }

  @Builtin(
      name = "expect-failure",
      args = "reason form...",
      macro = true,
      pure = true,
      help = "Fails the test unless a check in the forms fails; such checks do not count.")
  public static int expectFailure(Vm vm, int forms) {
    int body = CheckBuiltins.after(vm, 1, forms);
    Template form = openSection(vm, EXPECT_FAILURE, List.of(vm.heap.car(forms)));
    return closeSection(vm, form.open(Known.PROGN).splice(body).close());
  }

  @Builtin(
      name = "expect-failure:open",
      args = "reason",
      hidden = true,
      help = "Opens the section in which a check has to fail.")
  public static int openExpectedFailure(Vm vm, int reason) {
    Attempt attempt = Tester.of(vm).attemptForSection();
    attempt.open(new ExpectedFailure(attempt.site(), Shown.prose(vm, reason)));
    return Word.NIL;
  }

  /**
   * Starts the expansion of a {@link Section}, whose one form the caller adds: {@code (progn
   * (opener argument...) (unwind-protect form (close-section)) (section-held))}.
   */
  static Template openSection(Vm vm, int opener, List<Integer> arguments) {
    Template form = new Template(vm).open(Known.PROGN).open().add(vm.codes.builtin(opener));
    arguments.forEach(form::add);
    return form.close().open(Known.UNWIND_PROTECT);
  }

  /** Ends and builds what {@link #openSection} began. */
  static int closeSection(Vm vm, Template form) {
    form.open().add(vm.codes.builtin(CLOSE_SECTION)).close().close();
    return form.open().add(vm.codes.builtin(SECTION_HELD)).close().close().build();
  }

  @Builtin(
      name = "deftest:close-section",
      hidden = true,
      help = "Ends the innermost expect-failure or for-all.")
  public static int closeInnermostSection(Vm vm) {
    Tester.of(vm).closeSection();
    return Word.NIL;
  }

  @Builtin(
      name = "deftest:section-held",
      hidden = true,
      help = "Whether the expect-failure or for-all that has just ended held.")
  public static boolean sectionHeld(Vm vm) {
    return Tester.of(vm).sectionHeld();
  }
}
