package utilisp.core.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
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

  @Test
  void anInterruptEndsACommand() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("nil");
      CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(lisp::interrupt);
      assertThat(lisp.eval("(call \"sleep 100\")")).isEqualTo("abandoned");
    }
  }
}
