package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs where Emacs is installed. */
class EmacsModeTest {
  private static final String PROGRAM =
      """
      (defun f (l)
        (lets ((a "/")
               (b '/())
          (match l
            ((x . y) (\\ x 2))
            (t (list a
                     b)))))
      """;

  @TempDir Path folder;

  @Test
  void indentsUtiLisp() throws IOException {
    String script =
        "(check-parens) (indent-region (point-min) (point-max)) (princ (buffer-string))";
    assertThat(emacs(PROGRAM.replaceAll("(?m)^ +", ""), script)).isEqualTo(PROGRAM);
  }

  @Test
  void itsKeysTalkToTheRepl() throws IOException {
    Path launcher = folder.resolve("utilisp");
    String command = Outcome.javaCommand().stream().collect(joining("' '", "'", "'"));
    Files.writeString(launcher, "#!/bin/sh\nexec " + command + "\n");
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
    String longLine = "(string-length \"" + "あ".repeat(3000) + "\")";
    String script =
        """
        (defun shown () (with-current-buffer "*inferior-lisp*" (buffer-string)))
        (defun await (text)
          (let ((deadline (+ (float-time) 60)))
            (while (and (not (string-suffix-p text (shown))) (< (float-time) deadline))
              (accept-process-output nil 0.1))))
        (defun press (keys answer) (call-interactively (key-binding (kbd keys))) (await answer))
        (setq inferior-lisp-program (expand-file-name "utilisp"))
        (save-current-buffer (press "C-c C-z" "> "))
        (save-current-buffer (lisp-load-file "a.l")) (await "nil\\n> ")
        (save-current-buffer (lisp-describe-sym "f")) (await "a.l:2\\nnil\\n> ")
        (goto-char 14) (press "C-M-x" "f\\n> ")
        (goto-char (point-max)) (press "C-x C-e" "9000\\n> ")
        (search-backward "(string-length") (set-mark (point-min)) (press "C-c C-r" "g\\n> ")
        (lisp-eval-string "'end") (await "end\\n> ")
        (princ (shown))
        """;
    String program = ";; Gives 1.\n(defun f ()\n\n  1)\n\n(defun g () 2)\n\n;; Long.\n" + longLine;
    assertThat(emacs(program, script))
        .contains("> nil\n> (f)  ; your function\n  Gives 1.\n")
        .endsWith("> f\n> 9000\n> f\n> g\n> end\n> ");
  }

  /** What the script prints, when run in a buffer that visits the program. */
  private String emacs(String program, String script) throws IOException {
    Files.writeString(folder.resolve("a.l"), program);
    String mode = Path.of("../editors/utilisp-mode.el").toAbsolutePath().toString();
    String form = "(progn " + script + ")";
    Path messages = folder.resolve("messages");
    ProcessBuilder emacs =
        new ProcessBuilder("emacs", "-Q", "--batch", "-l", mode, "a.l", "--eval", form)
            .directory(folder.toFile())
            .redirectError(messages.toFile());
    emacs.environment().put("HOME", folder.toString());
    emacs.environment().put("LC_ALL", "C.UTF-8");
    Process process;
    try {
      process = emacs.start();
    } catch (IOException notInstalled) {
      process = abort("there is no emacs");
    }
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(printed).as(Files.readString(messages)).isNotEmpty();
    return printed;
  }
}
