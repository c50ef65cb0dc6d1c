package utilisp.repl.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

  @Test
  void indentsUtiLispAndSendsItToTheRepl(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.l"), PROGRAM.replaceAll("(?m)^ +", ""));
    String script =
        """
        (progn (check-parens) (indent-region (point-min) (point-max)) (princ (buffer-string))
               (princ (format inferior-lisp-load-command "a.l")) (princ (format lisp-describe-sym-command "f")))
        """;
    ProcessBuilder emacs =
        new ProcessBuilder(
                "emacs",
                "-Q",
                "--batch",
                "-l",
                "../editors/utilisp-mode.el",
                file.toString(),
                "--eval",
                script.strip())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    Process process;
    try {
      process = emacs.start();
    } catch (IOException notInstalled) {
      process = abort("there is no emacs");
    }
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo(PROGRAM + "(exfile \"a.l\")\n(help 'f)\n");
  }
}
