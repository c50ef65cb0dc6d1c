package utilisp.core.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.core.Explanations;
import utilisp.core.TestLisp;
import utilisp.core.vm.Known;

final class SystemTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          (call "exit 3") → 3
          (call "printf e >&2; cat") → e0
          (fixp (catch 'x (let ((err:io '(lambda (a b) (throw 'x)))) (call (make-string 1 0))))) → nil
          (putenv "A=B" "c") → error err:argument-type "A=B"
          (progn (call "mkdir home; touch home/f") (putenv "HOME" "home") (list (cd) (inopenp "f") (cd "f"))) → (0 t -1)
          (progn (putenv "USER" "someone") (userid)) → "someone"
          (catch 'x (time '(throw 'x 'left))) → left
          (argv) → ("utilisp")
          (lets ((a (date-time)) (v (localtime (vector 10 'x)))) (list (vref v 9) (<= 0 (vref v 6) 6))) → (x t)
          """)
  void behaves(String form, String expected) {
    try (TestLisp lisp = TestLisp.stressed()) {
      String value = lisp.eval(form);
      assertThat(lisp.output() + value).isEqualTo(expected);
    }
  }

  @Test
  void aHostCanWithholdCommands() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.vm().host.allowsCommands = false;
      assertThat(Explanations.of(lisp, Known.ERR_IO, "(call \"touch f\")")).contains("not allowed");
      assertThat(lisp.directory().resolve("f")).doesNotExist();
    }
  }

  /** The pipe opens once the command runs, and ends once it and its child have both been ended. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void anInterruptEndsACommand() throws Exception {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("(call \"mkfifo pipe\")");
      String command = "(call \"exec >pipe; sleep 100 & echo started; wait; exec sleep 100\")";
      CompletableFuture<String> outcome = CompletableFuture.supplyAsync(() -> lisp.eval(command));
      try (BufferedReader pipe = Files.newBufferedReader(lisp.directory().resolve("pipe"))) {
        assertThat(pipe.readLine()).isEqualTo("started");
        lisp.interrupt();
        assertThat(outcome.get()).isEqualTo("abandoned");
        assertThat(pipe.readLine()).isNull();
      }
    }
  }
}
