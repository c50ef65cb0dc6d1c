package utilisp.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.gc.TestScope;

/** What becomes of a failure when nobody is there to type. All of it runs under stress. */
class ReportTest {
  @TempDir Path folder;

  private Outcome pipe(String input) {
    return Outcome.of(folder, input, "--gc-stress", "--heap-size", "256k", "--stack-size", "16k");
  }

  private Outcome script(String text, String input) throws IOException {
    Files.writeString(folder.resolve("s.l"), text);
    return Outcome.of(folder, input, "--gc-stress", "--heap-size", "256k", "s.l");
  }

  private static List<String> headings(Outcome outcome) {
    return outcome.err().lines().filter(line -> !line.startsWith("  ")).toList();
  }

  @Test
  void aScriptEndsWithThePlaceTheCauseAndTheCalls() throws IOException {
    String program =
        """
        (defun inner (x) (car x))
        (defun outer (x) (inner x))
        (unwind-protect
          (outer "text") (print 'cleanup))
        (print 'unreached)
        """;
    assertThat(script(program, ""))
        .isEqualTo(
            new Outcome(
                1,
                "cleanup\n",
                """
                s.l:1: illegal argument type: "text", in car
                  1 | (defun inner (x) (car x))
                    |                  ^^^^^^^
                  in (inner "text") at s.l:1
                  in (outer "text") at s.l:2
                  from the top level at s.l:4
                """));
  }

  @Test
  void aPipeGoesOn() {
    assertThat(pipe("1\n(quotient 1 0) 2\n"))
        .isEqualTo(
            new Outcome(
                1,
                "1\n2\n",
                """
                <stdin>:2: division by zero, in quotient
                  2 | (quotient 1 0)
                    | ^^^^^^^^^^^^^^
                """));
  }

  @Test
  void aHandlerThatReturnsIsReported() throws IOException {
    assertThat(script("(setq err:index 'list) (sref \"a\" 5) (print 1)", "").err())
        .startsWith(
            "s.l:1: string or vector index out of range: 5, in sref (its handler returned)\n");
  }

  @Test
  void aProgramsOwnBreakGetsTheOriginalsLines() throws IOException {
    assertThat(script("(defun break () (princ 'mine)) (car 1)", ""))
        .isEqualTo(
            new Outcome(
                1,
                "\n@@@ illegal argument type\n1 -- C#car\nmine",
                """
                s.l:1: illegal argument type: 1, in car
                  1 | (defun break () (princ 'mine)) (car 1)
                    |                                ^^^^^^^
                """));
  }

  @Test
  void endlessRecursionIsReportedEachTimeWithAShortBacktrace() {
    Outcome outcome = pipe("(defun f () (g)) (defun g () (list (f))) (f) (f) 'alive");
    assertThat(outcome.out()).isEqualTo("f\ng\nalive\n");
    assertThat(outcome.err().lines()).hasSizeLessThan(32).allMatch(line -> line.length() < 100);
    assertThat(outcome.err()).contains("stack overflow", " more calls\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(setq err:unbound-variable '(lambda (a b) again))",
        "(make-unbound 'err:unbound-variable)",
        "(setq break 5)"
      })
  void aHandlerThatFailsGivesOneReport(String damage) {
    String stack = TestScope.LONG ? "32m" : "256k";
    Outcome outcome = Outcome.of(folder, damage + " unbound 'alive", "--stack-size", stack);
    assertThat(outcome.out()).hasLineCount(2).endsWith("alive\n");
    assertThat(headings(outcome)).hasSize(1);
  }

  @Test
  void memoryComesBackOnceTheDataIsDropped() {
    String forms = "(setq l nil) (loop (push 1 l)) (setq l nil) (vector-length (vector 20000))";
    Outcome outcome = Outcome.of(folder, forms, "--max-heap", "512k");
    assertThat(outcome.out()).isEqualTo("nil\nnil\n20000\n");
    assertThat(outcome.err()).startsWith("<stdin>:1: out of memory");
    assertThat(headings(outcome)).hasSize(1);
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void exhaustionInABreakLoopReturnsToIt() {
    assertThat(pipe("(defun f () (list (f))) (list (break)) (f) prompt (unbreak)").out())
        .endsWith("@@@ Return to break loop\n\"@ \"\n(nil)\n");
  }

  @Test
  void aCircularValueInAReportIsCutWhateverThePrinterIsTold() {
    Outcome outcome =
        pipe("(progn (setq printlength 0 print:cons 5 x (list 1)) (rplacd x x) (vref x 0))");
    assertThat(headings(outcome).get(0)).contains("(1 1 1", "in vref").hasSizeLessThan(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "(DEFUN f) | did you mean defun? Case matters",
        "(if 1 2) | (require 'common)",
        "(let* ()) | lets",
        "(define x 1) | defun",
        "(lambda (x) x) | needs a quote",
        "(revrese nil) | did you mean reverse?",
        "(defun my-function ()) (my-fnuctoin) | did you mean my-function?",
        "(setq total 1) totl | did you mean total?",
        "NIL | did you mean nil?",
        "#t | writes t",
        "1e3 | 1^3",
        "(mapcar nil car) | pass it as 'car",
        "(mapcar '(lambda (x) x) '(1)) | take the list first",
        "(1 2 3) | needs a quote",
        "(car nil) | nil has no car",
        "(+ 1.5 1) | plus takes any number",
        "(>= 1.5 1) | (not (lessp x y)) takes any number",
        "(cons 1) | the call is (cons a b)",
        "(defun f (a (b 1))) (f) | the call is (f a (b 1))",
        "(defun f (&optional b)) (f) | there is no &optional",
        "(defun f (a . more)) (f 1 2) | no rest parameter",
        "(nth '(a) 0) | the call is (nth n list)",
        "(funcall 'and 1) | and is a special form",
        "(/ 4 2) | write // to divide",
        "((car x) 1) | use funcall",
        "(putd 'kar 'car) (kar 1) | (getd 'old)",
        "(loop (return 1)) | exit leaves a loop"
      })
  void aNewcomerGetsAHint(String forms, String hint) {
    assertThat(pipe(forms).err().lines())
        .anyMatch(line -> line.startsWith("  hint: ") && line.contains(hint));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "(let (a) a) | is written (name form)",
        "(let ((a)) a) | is written (name form)",
        "(lets (a) a) | is written (name form)",
        "(cond a) | a clause of cond",
        "(setq a) | a form after each variable",
        "(push 1) | a special form lacks a part",
        "(push 1 (car l)) | a variable must be a symbol",
        "(mapc '(1) '(lambda (a b (c 1)))) | the function is (lambda (a b (c ...)) ...)",
        "((lambda ()) 1) | the function is (lambda () ...)",
        "(let ((printlevel nil)) (print '(1))) | printlevel must be a fixnum"
      })
  void aBrokenRuleIsNamedAndTheCallAroundItIsNotBlamed(String form, String rule) {
    assertThat(pipe("(defun f () " + form + ") (f)").err()).contains(rule).doesNotContain("hint");
  }

  @Test
  void anErrorInAProgramsOwnTopLevelNamesTheLineOfInput() throws IOException {
    String program = "(push-toplevel '(lambda () (eval (read)))) (toplevel)";
    assertThat(script(program, "1\n(car 2)\n3\n").err()).startsWith("<stdin>:2: illegal");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(setq readtable 1)",
        "(make-unbound 'macrotable)",
        "(setq standard-input standard-output)",
        "(setq standard-output 1)",
        "(close terminal-input)",
        "(close terminal-output)",
        "(setq standard-input (inopen (string-stream \"1\")))",
        "(make-unbound 'break) (car 1)",
        "(unbreak)"
      })
  void theLoopOutlivesDamage(String forms) {
    assertThat(pipe(forms + "\n'alive").out()).endsWith("alive\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(setq toplevel 5) (toplevel)",
        "(setq toplevel '(lambda () (car 1))) (toplevel)",
        "(fill-vector readtable nil)",
        "(setq default-readtable 1 readtable 1)",
        "(setq intern 5)",
        "(setq obvector 5)"
      })
  @Timeout(20)
  void aLoopThatCannotReadStillEnds(String forms) {
    assertThat(pipe(forms + "\n(list a)\n(list b)\n").status()).isEqualTo(1);
  }

  @Test
  void aProgramsOwnTopLevelRunsUntilTheInputEnds() throws IOException {
    String program = "(push-toplevel '(lambda () (print (list (read))))) (toplevel) (print 'no)";
    assertThat(script(program, "a b")).isEqualTo(Outcome.success("(a)\n(b)\n"));
  }

  @Test
  void toplevelUnwindsEveryLoopWithCleanups() {
    assertThat(
            pipe("(unwind-protect (break) (print 'cleanup)) (utilisp) (break) (toplevel) prompt"))
        .isEqualTo(Outcome.success("cleanup\n\"> \"\n"));
  }

  @Test
  void helpKnowsEveryKindOfName() {
    String forms =
        """
        (defun area (w (h w)) (* w h)) (defmacro twice (x . more) x)
        (help 'cons) (help "cond") (help 'digits) (help 'area) (help 'twice) (help 'lenght)
        (apropos "AREA")
        """;
    assertThat(pipe(forms).out())
        .contains(
            "(cons a b)  ; function\n  ",
            "(cond (test form...)...)  ; special form\n  ",
            "digits  ; variable, now 7\n  ",
            "(area w (h w))  ; your function\n",
            "(twice x . more)  ; your macro\n",
            "did you mean length?")
        .containsPattern("\\(area w \\(h w\\)\\) +your function");
  }
}
