package utilisp.core.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/** The debugger as a person at the terminal meets it. All of it runs under stress. */
class DebuggerTest {
  private static final String SHAPES =
      """
      ;; The area of a rectangle.
      (defun area (w h)
        (let ((unit 1))
          (times w h unit)))
      (defun total (boxes)
        (prog (w)
          (setq w 0)
          (mapc boxes 'princ)
          (return (plus w (area (caar boxes) (cdar boxes))))))
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeProgram() throws IOException {
    Files.writeString(folder.resolve("shapes.l"), SHAPES);
  }

  private void session(boolean hot, String lines, Consumer<String> check) throws Exception {
    for (CollectorKind kind : TestScope.spread(lines.hashCode() + (hot ? 1 : 0))) {
      writeProgram();
      check.accept(TypedSession.run(folder, kind, hot, "(exfile \"shapes.l\")\n" + lines));
    }
  }

  @Test
  void aBreakLoopSaysWhereItIsAndHowToGoOn() throws Exception {
    session(
        false,
        "(total '((3 . #(4))))\n(help)\n",
        out ->
            assertThat(out)
                .contains(
                    """
                     -- C#times
                    ; the value is #(4)
                    ; at shapes.l:4
                    ; 4 |     (times w h unit)))
                    ;   |     ^^^^^^^^^^^^^^^^
                    ; in area < total, where w = 3, h = #(4), unit = 1
                    ; break level 1: Ctrl-D or (unbreak) leaves it; try (frames), (resume), (help)
                    """,
                    "(return-from-frame n value)  end call n"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void framesShowEachCallsOwnVariables(boolean hot) throws Exception {
    session(
        hot,
        """
        (total '((3 . 4)))
        (total '((3 . four)))
        (frames)
        (list w (in-frame 0 w) (in-frame 1 (list w (boundp 'h))))
        (in-frame 1 (setq w 100))
        (setq h 5)
        (resume)
        """,
        out ->
            assertThat(out)
                .contains(
                    """
                     0: (area 3 four) at shapes.l:4
                          w = 3
                          h = four
                          unit = 1
                     1: (total ((3 . four))) at shapes.l:9
                          boxes = ((3 . four))
                          w = 0
                    """)
                .endsWith("(3 3 (0 nil))\n100\n5\n15\n"));
  }

  /** The first form has printed before it fails, and must not print again. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "(car 1) | (resume 'v) | v",
        "(cons 1 free) | (resume 'v) | (1 . v)",
        "(list 1 free 3) | (setq free 2) (resume) | (1 2 3)",
        "(cond (free 'yes) (t 'no)) | (resume nil) | no",
        "(let ((b free)) (list a b)) | (resume 2) | (5 2)",
        "(missing a) | (defun missing (x) (list x)) (resume) | (5)",
        "(area 1) | (resume 'v) | v",
        "(area 1) | (defun area (w) w) (retry-frame 0) | 1",
        "(area 1 2 3) | (defun area (w h d) d) (retry-frame 0) | 3",
        "(area 2 'x) | (setq h 3) (retry-frame 0) | 6",
        "(area 2 'x) | (car 1) (return-from-frame 0 'v) | v",
        "(mapcar '(1 (2)) '(lambda (x) (car x))) | (return-from-frame 0 'v) | (v 2)",
        "(vref (vector 1) a) | (setq a 0) (resume) | nil",
        "(throw 'nowhere 1) | (resume 'v) | v",
        "(let (b) b) | (resume 'v) | v",
        "(funcall err:index a 'mine) | (resume 'v) | v",
        "(exfile \"missing.l\") | (resume 'v) | v",
        "(catch 'tag (list (car a) (throw 'tag 'thrown))) | (resume 0) | thrown",
        "(break) | (resume 'v) | v",
      })
  void aComputationGoesOnFromWhereItStopped(String form, String mending, String value)
      throws Exception {
    String lines =
        "(defun f (a) (list (princ 'once) %s (boundp 'w)))\n(f 5)\n%s\n(list (boundp 'a) prompt)\n";
    for (boolean hot : new boolean[] {false, true}) {
      session(
          hot,
          lines.formatted(form, mending),
          out ->
              assertThat(out)
                  .containsOnlyOnce("\nonce")
                  .endsWith("(once " + value + " nil)\n(nil \"> \")\n"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void leavingACallRunsItsCleanupsAndDropsItsTargets(boolean hot) throws Exception {
    session(
        hot,
        """
        (defun guarded (x) (catch 'tag (unwind-protect (prog () (area x x)) (princ 'cleanup))))
        (catch 'tag (throw 'tag (list (guarded 'x))))
        (return-from-frame 1 'left)
        """,
        out -> assertThat(out).endsWith("cleanup(left)\n"));
  }

  @Test
  void aCallWithTooFewArgumentsShowsOnlyThoseItGot() throws Exception {
    session(
        false,
        "(defun caller (h) (area 1))\n(caller 2)\n",
        out -> assertThat(out).contains("; in area < caller, where w = 1\n"));
  }

  @Test
  void aCommandThatCannotBeObeyedSaysWhyAndOpensNoLevel() throws Exception {
    session(
        false,
        """
        (compile area)
        ((lambda (h) (list (area 1 h))) 'x)
        (frames) (resume) (return-from-frame 0 1) (in-frame 7 w) (step)
        (in-frame 1 (setq h 2)) (retry-frame 1)
        """,
        out ->
            assertThat(out)
                .contains(
                    "compiled: its arguments are not kept",
                    "; compiled code cannot go on after an error",
                    "; a compiled call cannot be retried or left",
                    "; the frames are 0 to 1",
                    "; step needs a form")
                .doesNotContain("break level 2")
                .endsWith("(2)\n"));
  }

  @Test
  void theMiddleOfADeepStackIsCounted() throws Exception {
    session(
        false,
        """
        (defun down (n) (cond ((= n 0) (car n)) (t (down (1- n)))))
        (down 99)
        (frames) (print 'page) (frames 50)
        """,
        out ->
            assertThat(out)
                .containsSubsequence(
                    "19: (down 19)",
                    "... 77 more: (frames 20)",
                    "99: (down 99)",
                    "page",
                    "50: (down 50)"));
  }

  @Test
  void steppingShowsWhatWasWrittenAndObeysItsKeys() throws Exception {
    session(
        false,
        """
        (defmacro twice (x) (list 'progn x x))
        (step (list (twice (1+ 1)) (area 2 3) (area 4 5)))


        :o


        (setq w 10)
        :n
        :c
        """,
        out ->
            assertThat(out)
                .endsWith(
                    """
                    (list (twice (1+ 1)) (area 2 3) (area 4 5))
                      (twice (1+ 1))
                        (1+ 1)
                      => 2
                      (area 2 3)
                        ; in (area 2 3)
                        (let ((unit 1)) (times w h unit))  ; shapes.l:3
                          (times w h unit)  ; shapes.l:4
                    10
                          => 30
                        => 30
                      => 30
                      (area 4 5)
                    (2 30 20)
                    """));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBreakpointStopsEvenHotCallersAndOutlastsRedefinition(boolean hot) throws Exception {
    session(
        hot,
        """
        (defun twice (n) (area n 2))
        (list (twice 1) (twice 2))
        (break-at area car)
        (twice 3)
        (setq h 10)
        (resume)
        (defun area (w h) (plus w h))
        (twice 4)
        (step)
        :q
        (unbreak-at area)
        (twice 5)
        """,
        out ->
            assertThat(out)
                .containsSubsequence(
                    "car is built in\n(area)\n; stopped in (area 3 2) at shapes.l:2\n",
                    "\n30\n",
                    "; stopped in (area 4 2)")
                .endsWith("(plus w h)\nnil\n7\n"));
  }

  @Test
  void reloadTakesTheChangedFilesWithTheInnerOnesFirst() throws Exception {
    session(
        false,
        """
        (defun save (file form) (let ((out (outopen (stream file)))) (print form out) (close out)))
        (progn (save "a.l" '(exfile "b.l")) (save "b.l" 1) (save "c.l" 1) (save "d.l" 1))
        (progn (exfile "a.l") (exfile "c.l") (package-load "d") (reload))
        (progn (save "a.l" '(princ 'a)) (save "b.l" '(princ 'b)) (save "c.l" 1))
        (list (reload) (reload))
        (progn (save "d.l" (list 'setq (symbol "hidden") 1)) (reload))
        (boundp 'hidden)
        """,
        out ->
            assertThat(out).contains("ba((\"b.l\" \"a.l\") nil)\n").endsWith("(\"d.l\")\nnil\n"));
  }

  @Test
  void anErrorInASystemLibraryIsNotPlacedAtTheFormThatLoadedIt() throws Exception {
    session(
        false,
        """
        (trace area)
        (trace missing)
        """,
        out -> assertThat(out).contains("| (trace missing)").doesNotContain("| (trace area)"));
  }

  @Test
  void tracingAnswersWhatItDidAndShowsNoCallsOfItsOwn() throws Exception {
    session(
        false,
        """
        (trace area missing)
        (frames)
        (defun missing () 1)
        (resume)
        (untrace car area total)
        """,
        out ->
            assertThat(out)
                .contains("missing -- C#getd")
                .doesNotContain("; in ", " 0: ")
                .endsWith("(area missing)\n(area)\n"));
  }

  @Test
  void aTracedFunctionKeepsItsPlaceAndItsComment() throws Exception {
    session(
        false,
        "(trace area) (help 'area)\n",
        out -> assertThat(out).containsPattern("your function\n  .+\n  defined at .*\\.l:\\d"));
  }

  @Test
  void aCommandAtTheTopLevelIsRefusedWithoutABreakLevel() throws Exception {
    session(
        false,
        "(resume)\n(retry-frame 0)\nprompt\n",
        out ->
            assertThat(out)
                .endsWith(
                    "; there is no error or break to resume\n; no call is in progress\n\"> \"\n")
                .doesNotContain("@@@"));
  }

  @Test
  void helpKnowsTheCommonMacrosUntilTheirNamesAreDefined() throws Exception {
    session(
        false,
        """
        (help 'dolist) (apropos "dotim")
        (defun when (x) x) (help 'when)
        """,
        out ->
            assertThat(out)
                .contains(
                    "(dolist (variable list . result) . body)  ; bundled macro, after (require"
                        + " 'common)\n  Runs the body with the variable bound to each element",
                    "(dotimes (variable count . result) . body)  After (require 'common): Runs",
                    "(when x)  ; your function")
                .doesNotContain("(when test"));
  }

  @Test
  void helpAndDescribeShowWhatThingsAre() throws Exception {
    session(
        false,
        """
        (progn (require 'common) (defstruct point x y) (compile area) (setq ring (list 1 2 3)))
        (help 'area) (help 'dolist)
        (describe (make-point 1 (vector 1)))
        (describe (vector 102))
        (describe (nconc ring ring))
        (trace car total)
        """,
        out ->
            assertThat(out)
                .contains(
                    "(area w h)  ; your compiled function\n  The area of a rectangle.\n"
                        + "  defined at shapes.l:2\n",
                    "#(point 1 #(nil)) is a structure of type point\n  x: 1\n  y: #(nil)\n",
                    "  99: nil\n  ... 2 more\n",
                    "is a circular list",
                    "car cannot be traced\n(total)\n")
                .containsPattern("; bundled macro\n  \\w"));
  }
}
