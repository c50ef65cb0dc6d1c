package utilisp.repl.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorKind;
import utilisp.repl.Call;
import utilisp.repl.Main;

class RunOptionsTest extends InTestFolder {
  /** Keeps what is written, and lets a test answer it. */
  private abstract static class Screen extends OutputStream {
    final StringBuffer text = new StringBuffer();

    abstract void shown(String piece) throws IOException;

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      String piece = new String(bytes, offset, length, UTF_8);
      text.append(piece);
      shown(piece);
    }
  }

  private int runOn(Screen screen, boolean isTerminal, String... arguments) {
    Host host = new Host(InputStream.nullInputStream(), screen, OutputStream.nullOutputStream());
    host.directory = folder;
    host.isTerminal = isTerminal;
    host.environment.put("TERM", "xterm");
    return Main.run(List.of(arguments), host);
  }

  /** The arguments that a shell makes of a printed command. */
  private static String[] argumentsOf(String command) throws IOException {
    String script = "utilisp() { printf '%s\\0' \"$@\"; }; " + command;
    try (InputStream words = new ProcessBuilder("sh", "-c", script).start().getInputStream()) {
      String all = new String(words.readAllBytes(), UTF_8);
      return Splitter.on('\0')
          .splitToList(all.substring(0, all.length() - 1))
          .toArray(String[]::new);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void printedCommandRepeatsJustItsFailure() throws IOException {
    write("other.l", "(deftest a (check nil))");
    write(
        "-it's $here.l",
        """
        (setq trials 0)
        (deftest a (for-all 9 ((x (gen-fixnum))) (check (0= (\\ x 999)) (incr trials 1))))
        (deftest ab (check nil))
        (deftest "-a 'b' $(c) *" (check nil))
        (deftest "" (check nil))
        """);
    String out = test("--gc-verify", "--no-jit", "--timeout=99", "--", "-it's $here.l").out();
    List<String> reports = Splitter.onPattern("(?m)^(?=-it's)").omitEmptyStrings().splitToList(out);
    assertThat(reports).hasSize(4);
    for (String report : reports) {
      int end = report.indexOf('\n', report.indexOf("repeat: ")) + 1;
      String command = report.substring(report.indexOf("repeat: ") + "repeat: ".length(), end);
      assertThat(Call.in(folder, argumentsOf(command)).out())
          .isEqualTo(
              report.substring(0, end) + "FAIL  -it's $here.l (1 of 1 test)\n0 passed, 1 failed\n");
    }
  }

  @Test
  void listNamesTheTestsAndRunsNone() throws IOException {
    write("a.l", "(print 'noise)\n(deftest one (car 1))\n(eval '(deftest two))");
    assertThat(test("--list")).isEqualTo(new Call(0, "a.l:2: one\na.l:3: two\n", ""));
    assertThat(test("--list", "--only", "two").out()).isEqualTo("a.l:3: two\n");
    assertThat(test("--list", "--junit-xml", "out.xml").status()).isEqualTo(2);
  }

  @Test
  void onlyTakesExactNamesAndMissesNone() throws IOException {
    write("a.l", "(deftest a (check t)) (deftest ab (check nil)) (deftest c (check t))");
    assertThat(test("--only", "a", "--only", "c", "--verbose").out())
        .matches("  ok    a \\(.*s\\)\n  ok    c \\(.*s\\)\nok    a.l .*\n2 passed, 0 failed\n");
    Call call = test("--only", "a", "--only", "b");
    assertThat(call.err()).isEqualTo("utilisp: no test named 'b' found in 1 file\n");
    assertThat(call.status()).isEqualTo(1);
  }

  @Test
  void innerTestsAreChosenAndRepeatedWithTheirOutermost() throws IOException {
    write("a.l", "(deftest out (princ 1) (deftest mid (deftest in (check nil))) (princ 2))");
    assertThat(test("--only", "out", "--junit-xml", "out.xml").out())
        .containsSubsequence("FAIL in in", "--only out a.l")
        .doesNotContain("warning")
        .endsWith("2 passed, 1 failed\n");
    assertThat(Files.readString(folder.resolve("out.xml")))
        .containsSubsequence("name=\"out\"", "<system-out>12<");
  }

  @Test
  void jobsChangeNothingThatIsSaid() throws IOException {
    write("a.l", "(deftest slow (do ((i 0 (1+ i))) ((= i 90000))) (check (princ 'a)))");
    write("b.l", "(deftest fails (princ 'b) (check nil)) (deftest next (check (princ 'next)))");
    write("c.l", "(deftest last (check (princ 'c)))");
    assertThat(test("--jobs", "3")).isEqualTo(test());
    write("c.l", "(deftest endless (loop))");
    Call stopped = test("--fail-fast", "--timeout=0");
    assertThat(stopped.out()).doesNotContain("next").endsWith("1 passed, 1 failed\n");
    assertThat(test("--fail-fast", "--timeout=0", "--jobs", "3")).isEqualTo(stopped);
  }

  @Test
  void failureIsToldOnceWithItsCollectors() throws IOException {
    String program =
        """
        (deftest shared (check (null (vector 1))) (car (vector 1)))
        (deftest some (check (neq (cadr (gc-name)) 'baker)))
        (deftest never (skip-test "why"))
        """;
    int count = CollectorKind.values().length;
    assertThat(report(program, "--gc=all", "--heap-size=256k"))
        .containsOnlyOnce("FAIL in shared")
        .containsOnlyOnce("ERROR in shared")
        .containsOnlyOnce("SKIP")
        .containsSubsequence("on all " + count + " collectors\n", "FAIL in some", "only on fusuma")
        .endsWith((count - 1) + " passed, " + (count + 1) + " failed, " + count + " skipped\n");
  }

  @Test
  @Timeout(120)
  void watchRunsAgainWhatAChangeTouches() throws IOException {
    write("lib.l", "(defun answer () 41)");
    write("tests/a.l", "(exfile \"lib.l\") (deftest a (check-equal 42 (answer)))");
    write("tests/b.l", "(require \"../later\") (deftest b (check t))");
    Deque<List<String>> saves =
        new ArrayDeque<>(
            List.of(
                List.of("lib.l", "(defun answer () (+ 41 1))"),
                List.of("later.l", ""),
                List.of("tests/c.l", "(deftest c (check t))")));
    Screen screen =
        new Screen() {
          @Override
          void shown(String piece) throws IOException {
            if (piece.contains(" passed, ")) {
              if (saves.isEmpty()) {
                throw new IOException("the reader has gone");
              }
              List<String> save = saves.pop();
              RunOptionsTest.this.write(save.get(0), save.get(1));
            }
          }
        };
    runOn(screen, false, "test", "--watch");
    assertThat(screen.text.toString().replace('\\', '/'))
        .endsWith(
            """
            1 passed, 2 failed

            changed: lib.l
            ok    tests/a.l (1 test)
            still failing: tests/b.l
            2 passed, 1 failed

            changed: later.l
            ok    tests/b.l (1 test)
            2 passed, 0 failed

            changed: tests/c.l
            ok    tests/c.l (1 test)
            3 passed, 0 failed
            """);
  }

  @Test
  @Timeout(120)
  void watchComesToRestThoughATestRewritesWhatItLoaded() throws IOException {
    write("count.lisp", "(setq n 0)");
    write(
        "a.l",
        """
        (exfile "count.lisp")
        (deftest a
          (let ((out (outopen (stream "count.lisp"))))
            (check (print (list 'setq 'n (1+ n)) out))
            (close out)))
        """);
    Screen screen =
        new Screen() {
          @Override
          void shown(String piece) throws IOException {
            if (piece.contains("not run again")) {
              throw new IOException("the reader has gone");
            }
          }
        };
    runOn(screen, false, "test", "--watch");
    assertThat(screen.text.toString())
        .endsWith("0 failed\nnot run again for count.lisp, which the tests seem to write\n");
    assertThat(folder.resolve("count.lisp")).content().contains("(setq n 3)");
  }

  @Test
  @Timeout(120)
  @DisabledOnOs(OS.WINDOWS)
  void longRunShowsItsProgressOnATerminal() throws IOException {
    new ProcessBuilder("mkfifo", "gate").directory(folder.toFile()).start().onExit().join();
    write("a.l", "(deftest first (check t)) (deftest waits (check (call \"cat gate\")))");
    Path gate = folder.resolve("gate");
    Screen screen =
        new Screen() {
          @Override
          void shown(String piece) throws IOException {
            if (piece.contains("a.l: waits")) {
              Files.writeString(gate, "");
            }
          }
        };
    assertThat(runOn(screen, true, "test", "--timeout=0")).isZero();
    assertThat(screen.text.toString())
        .containsSubsequence("[1/1] 1 passed, 0 failed; a.l: waits", "\r\033[K", "a.l (2 tests)\n");
  }
}
