package utilisp.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.api.LispException.Kind;

/** Nothing that a confined Lisp does or returns hangs its host, or fills the host's memory. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConfinementTest {
  private static final String DOUBLED = "(do ((i 0 (1+ i)) (x 1 (list x x))) ((= i 100) x))";

  private final Lisp lisp =
      Lisp.builder()
          .allowFiles(false)
          .allowCommands(false)
          .allowEnvironment(false)
          .heapSize(1 << 20, 4 << 20)
          .input(new EndlessLine())
          .build();

  private static final class EndlessLine extends InputStream {
    @Override
    public int read() {
      return 'a';
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      Arrays.fill(bytes, offset, offset + length, (byte) 'a');
      return length;
    }

    @Override
    public int available() {
      return 1;
    }
  }

  @AfterEach
  void close() {
    lisp.close();
  }

  @Test
  void theEnvironmentCanBeWithheld() {
    assertThat(System.getenv("PATH")).isNotNull();
    assertThat(lisp.eval("(list (getenv \"PATH\") (userid) (putenv \"A\" \"1\") (getenv \"A\"))"))
        .hasToString("(nil nil t \"1\")");
    try (Lisp commanding = Lisp.builder().allowEnvironment(false).build()) {
      assertThat(commanding.eval("(call \"exit ${#HOME}\")").asLong()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(do ((i 0 (1+ i))) ((= i 100)) (putenv (gensym) (make-string 500000 97)))",
        "(readline)",
        "(expt 7 9000000)",
        "(maplist (do ((i 0 (1+ i)) (l nil (cons i l))) ((= i 50000) l)) '(lambda (l) l))"
      })
  void whatWouldOutgrowTheHeapIsRefused(String text) {
    LispException e = assertThrows(LispException.class, () -> lisp.eval(text).toJava());
    assertThat(e.kind()).isEqualTo(Kind.EXHAUSTED);
    assertThat(e).hasMessageNotContaining("JVM");
    assertThat(lisp.eval("1").asLong()).isEqualTo(1);
  }

  @Test
  void whatIsSharedIsCopiedOnce() {
    for (String element : List.of("(make-string 500000 97)", "(expt 7 9999)", "(object)")) {
      Object[] copies =
          (Object[]) lisp.eval("(vector 2 (let ((x " + element + ")) (list x x)))").toJava();
      assertThat(copies[0]).isSameAs(copies[1]);
    }
  }

  @Test
  void aVastResultCanBePrintedHashedAndGivenBack() {
    List<?> doubled = (List<?>) lisp.eval(DOUBLED).toJava();
    assertThat(doubled.get(0)).isSameAs(doubled.get(1));
    assertThat(doubled.toString().length()).isLessThan(100_000_000);
    assertThat(Map.of(doubled, 1).get(doubled)).isEqualTo(1);
    lisp.set("back", doubled);
    assertThat(lisp.eval("(eq (car back) (cadr back))").isNil()).isFalse();
    String keyed = "(let ((table (make-table 'equal))) (table-put table " + DOUBLED + " 1) table)";
    assertThat((Map<?, ?>) lisp.eval(keyed).toJava()).hasSize(1);
  }

  @Test
  void anInterruptEndsALongTab() {
    AtomicReference<Lisp> writing = new AtomicReference<>();
    int[] written = {0};
    OutputStream interrupting =
        new OutputStream() {
          @Override
          public void write(int code) {
            if (written[0]++ == 0) {
              writing.get().interrupt();
            }
          }
        };
    try (Lisp tabbing = Lisp.builder().output(interrupting).build()) {
      writing.set(tabbing);
      assertThat(assertThrows(LispException.class, () -> tabbing.eval("(tab 9000000)")).kind())
          .isEqualTo(Kind.INTERRUPTED);
    }
    assertThat(written[0]).isLessThan(1_000_000);
  }

  @Test
  void cleanupsCannotThrowAnInterruptOff() {
    lisp.define(
        "stop",
        args -> {
          lisp.interrupt();
          return null;
        });
    String stubborn =
        "(catch 1 (unwind-protect (stop) (throw 1 1))) (unwind-protect (loop) (loop))";
    assertThat(assertThrows(LispException.class, () -> lisp.eval(stubborn)).kind())
        .isEqualTo(Kind.INTERRUPTED);
    assertThat(assertThrows(LispException.class, () -> lisp.eval("(quit)")).kind())
        .isEqualTo(Kind.QUIT);
  }

  @Test
  void anUnboundHandlerOfUnboundVariablesIsNoEndlessError() {
    String text = "(make-unbound 'err:unbound-variable) absent";
    assertThat(assertThrows(LispException.class, () -> lisp.eval(text)))
        .hasMessageContaining("unbound variable: absent");
  }
}
