package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverageTest extends InTestFolder {
  /** The comment on a line is its count; a line without one has no form. */
  private static final String LIBRARY =
      """
      (require 'common)                    ; 1
      (defun sign                          ; 1
          (list)
        (cond ((0> list)                   ; 3
               'negative)                  ; 0
              ((0= list)                   ; 3
               nil)                        ; 1
              (t list)))                   ; 2

      (defun unused (x)                    ; 1
        (let ((table '((car 1)             ; 0
                       (cdr 2)))
              (rest))
          (when x                          ; 0
            (print table))))               ; 0
      (defmacro twice (form)               ; 1
        (list 'progn form form))           ; ?
      (defun total (items)                 ; 1
        (prog (sum)                        ; 1
           (setq sum 0)                    ; 1
         again
           (mapc items                     ; 1
                 '(lambda (x)              ; 1
                    (twice                 ; 3
                     (setq sum (+ sum x))) ; 6
                    x))                    ; 3
           (check                          ; 1
            (or (0< sum)                   ; 1
                (unused sum)))             ; 0
           (return (if (0= sum)            ; 1
                       sum                 ; 0
                     items))))             ; 1
      (defun identity (x)                  ; 1
        x)                                 ; 2
      (defun constant ()                   ; 1
        '(1 2))                            ; 0
      (defun copy (items)                  ; 1
        (mapcar items                      ; 1
                (function (lambda (x)      ; 1
                  x)))                     ; 2
        (mapcar nil                        ; 1
                '(lambda (x)               ; 1
                   x)))                    ; 0
      (defmacro one ()                     ; 1
        1)                                 ; 1
      (macro two (form)                    ; 1
        2)                                 ; 0
      """;

  @ParameterizedTest
  @CsvSource({
    "--no-jit, nil",
    "--jit-threshold=0, nil",
    "--gc-stress=7, nil",
    "--gc-stress=7, (setq break (function list)) (break-at identity)",
    "--no-jit, (break-at unused) (unbreak-at)",
    "--gc-stress=7, (trace identity one)",
    "--gc-stress=7, (compile sign total identity copy)"
  })
  void eachLineWithAFormGetsItsCount(String mode, String preparation) throws IOException {
    write("lib.l", LIBRARY);
    write(
        "tests/a.l",
        "(exfile \"lib.l\") "
            + preparation
            + "\n(deftest a (check-equal '(nil 1 2) (mapcar '(0 1 2) 'sign))\n (mapc '(1 2) 'identity) (total '(1 2 3)) (copy (list (one) 2)))");
    String out = test("--coverage", "out/lcov.info", "--heap-size=256k", mode).out();
    assertThat(out)
        .containsPattern(
            "lib.l +42 +33 +78%  5, 11-15, 29, 31, 36, 43, 47\ntests/a.l +3 +3 +100%\ntotal +45 +36")
        .endsWith("1 passed, 0 failed\n");

    List<String> expected = new ArrayList<>(List.of("TN:", "SF:.*lib.l"));
    List<String> lines = LIBRARY.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.contains("; ")) {
        String count = line.substring(line.indexOf("; ") + 2).replace("?", "[1-9]");
        expected.add("DA:" + (i + 1) + "," + count);
      }
    }
    expected.addAll(List.of("LF:42", "LH:33", "end_of_record", "TN:"));
    assertThat(Files.readString(folder.resolve("out/lcov.info")))
        .containsPattern(String.join("\n", expected));
  }
}
