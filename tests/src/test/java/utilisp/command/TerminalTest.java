package utilisp.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.command.Pty.CTRL_C;
import static utilisp.command.Pty.CTRL_D;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sessions at a terminal. Each waits for a prompt before it types, as a person does. */
@DisabledOnOs(OS.WINDOWS)
class TerminalTest {
  private static final String COLOUR = "\033\\[([0-9]*;)*(2|[349][0-8])[0-9;]*m";
  private static final String UP = "\033OA";
  private static final String CTRL_U = "\025";
  private static final String CTRL_R = "\022";
  private static final String CTRL_Z = "\032";

  private static final String PASTE_ON = "\033[?2004h";
  private static final String PASTE_OFF = "\033[?2004l";

  private static final int MOST_TRIES = 200;

  @TempDir Path home;

  private Pty start(Map<String, String> variables, String... arguments) throws Exception {
    return new Pty(home, variables, arguments).expect("UtiLisp/J", "\n> ");
  }

  @Test
  void editingHelpsAndChangesNoMeaning() throws Exception {
    Files.writeString(home.resolve(".utilisprc"), "(setq from-my-rc 'loaded) (car 1)");
    Files.writeString(home.resolve("some file.l"), "(setq z 77)");
    try (Pty pty = start(Map.of())) {
      assertThat(pty.raw()).contains(".utilisprc:1: illegal argument type");
      pty.type("(defun twice-over (item)\r").expect("\n    ");
      pty.type("(list item item))\r").expect("\ntwice-over\n> ");
      pty.type("(twice-o\t").expect("ver").type(" ").expect("(twice-over item)");
      pty.type("from-my-\t").expect("rc").type(")\r").expect("\n(loaded loaded)\n> ");
      pty.type("(exfile \"so\t").expect("file.l").type("\") z\r").expect("\n77\n> ");
      pty.type("(list (\\ 7 2) \"hi!! \\ (\" '/( \"日本語\") ; (\r");
      pty.expect("\n(1 \"hi!! \\ (\" /( \"日本語\")\n> ");
      pty.type("(list 'a\t'b (string-length \"\t\r\"))\r").expect("\n(a b 2)\n> ");
      pty.type("\033[200~(setq p 1)\r(list p\r\t2)\033[201~\r").expect("\n1\n(1 2)\n> ");
      pty.type("(progn (princ \"100% sure? \") (skipline) (readline))\r").expect("sure? > ");
      pty.type("yes (\r").expect("\n\"yes (\"\n> ");
      pty.type("(progn (princ 'again?) (readline)) \r").expect("again?> ");
      pty.type("no\r").expect("\n\"no\"\n> ");
      assertThat(pty.raw()).containsPattern(COLOUR).containsPattern("\033\\[(1;4|4;1)m\\(");
      assertThat(pty.type(CTRL_D).status()).isZero();
    }
    try (Pty pty = start(Map.of("NO_COLOR", "1"), "-n")) {
      pty.type(UP).expect("(readline))").type(CTRL_C).expect("> ");
      pty.type(CTRL_R + "defun tw").expect("item))").type("\r").expect("\ntwice-over\n> ");
      pty.type("(string-s\t")
          .expect("string-search")
          .type("\t")
          .expect("search")
          .type(CTRL_C)
          .expect("> ");
      pty.type("(boundp 'from-my-rc)\r").expect("\nnil\n> ");
      assertThat(pty.type("(quit 3)\r").status()).isEqualTo(3);
      assertThat(pty.raw()).doesNotContainPattern(COLOUR);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"xterm", "dumb"})
  void definitionsSurviveErrorsAndInterrupts(String terminal) throws Exception {
    try (Pty pty = start(Map.of("TERM", terminal), "--gc-stress=50", "--gc-verify")) {
      pty.type("(defun f (x) (car x))\r").expect("\nf\n", "> ");
      pty.type("(f 42)\r").expect("@@@ illegal argument type\n42 -- C#car\n");
      pty.expect("in f, where x = 42", "break level 1", "(unbreak)", "\n@ ");
      pty.type("(lenght x)\r").expect("did you mean length?", "break level 2", "\n@ ");
      pty.type(CTRL_D).expect("back at break level 1\n", "@ ");
      pty.type("(list x)\r").expect("\n(42)\n", "@ ").type(CTRL_D).expect("> ");

      pty.type("(progn (print 'spinning) (loop))\r").expect("\nspinning\n");
      pty.type(CTRL_C).expect("@@@ interrupted", "\n@ ").type("(unbreak)\r").expect("\n> ");
      pty.type("(list (read))\r").expect("\n> ");
      pty.type(CTRL_C).expect("@@@ interrupted", "\n@ ").type("(toplevel)\r").expect("\n> ");
      pty.type("(list 'unfinished").expect("unfinished").type(CTRL_C).expect("\n> ");

      pty.type("(setq printlength 0 ring (list 'ring))\r").expect("\n(ring)\n", "> ");
      pty.type("(rplacd ring ring)\r").expect("\n(ring ring");
      int width = terminal.equals("dumb") ? 80 : Pty.COLUMNS;
      assertThat(pty.until("...\n; cut short").lines()).allMatch(line -> line.length() <= width);
      pty.expect("\n> ").type("(print ring)\r").expect("ring ring ring");
      pty.type(CTRL_C).expect("@@@ interrupted", "\n@ ").type(CTRL_D).expect("> ");

      pty.type("(f '(\"無事\"))\r").expect("\n\"無事\"\n", "> ");
      assertThat(pty.type(CTRL_D).status()).isZero();
      assertThat(pty.raw().contains("\033")).isEqualTo(terminal.equals("xterm"));
    }
  }

  /**
   * The terminal has no size, which the editor must lend it, and modes that JLine does not know.
   */
  @Test
  void theTerminalIsLeftAsItWasFoundEvenAfterASignal() throws Exception {
    Files.write(home.resolve(".utilisp_history"), "1:(list 1 2)\n2:caf\351\n".getBytes(ISO_8859_1));
    String script =
        """
        stty 9600 crtscts; stty -a >before; sh -c 'echo $$ >pid; exec "$@"' sh "$@"
        status=$?; stty -a >after; exit $status
        """;
    try (Pty pty = new Pty(0, script, home, Map.of()).expect("\n> ")) {
      pty.type(UP).expect("list 1 2").type("\r").expect("\n(1 2)\n> ");
      pty.type("(call \"test -t 1 && stty speed\")\r").expect("\n9600\n0\n> ");
      pty.type("(unwind-protect (break) (print 'cleaned))\r").expect("\n@ ");
      pty.type("(half").expect("half");
      long pid = Long.parseLong(Files.readString(home.resolve("pid")).strip());
      ProcessHandle.of(pid).orElseThrow().destroy();
      assertThat(pty.expect("cleaned\n").status()).isEqualTo(143);
      assertThat(home.resolve("after")).hasSameTextualContentAs(home.resolve("before"));
      assertThat(pty.raw().lastIndexOf(PASTE_OFF)).isGreaterThan(pty.raw().lastIndexOf(PASTE_ON));
    }
  }

  @Test
  void ctrlZStopsTheEditorEachTime() throws Exception {
    String script = "set -m; \"$@\"; for n in 1 2; do echo stopped $n; fg >/dev/null; done";
    try (Pty pty = new Pty(Pty.COLUMNS, script, home, Map.of()).expect("\n> ")) {
      pty.type("(list 1 2").expect("1 2").type(CTRL_Z).expect("stopped 1", "(list 1 2");
      pty.type(" 3").expect("3").type(CTRL_Z).expect("stopped 2", "(list 1 2 3");
      pty.type(")\r").expect("\n(1 2 3)\n> ");
      assertThat(pty.type(CTRL_D).status()).isZero();
    }
  }

  /** The delays sweep the time in which the editor hands the line, and the signal, over. */
  @Test
  void ctrlCJustAfterEnterIsNeverLost() throws Exception {
    try (Pty pty = start(Map.of())) {
      pty.type("(setq attention-handler 'toplevel)\r").expect("\ntoplevel\n> ");
      for (int tries = 0; tries < MOST_TRIES; tries++) {
        pty.type("(loop)").expect("loop)").type("\r");
        Thread.sleep(Duration.ofNanos(tries * 10_000L));
        pty.type(CTRL_C).expect("> ");
      }
      pty.type("(plus 40 2)\r").expect("\n42\n> ");
    }
  }

  @Test
  void theEditorFollowsTheTerminalsWidth() throws Exception {
    String word = "w".repeat(Pty.COLUMNS);
    try (Pty pty = start(Map.of())) {
      assertThat(pty.type(word + " end").until("end")).doesNotContain(word);
      pty.resize(2 * Pty.COLUMNS);
      // The signal may come after the keys, so the line is typed until it fits one row.
      for (int tries = 0; !pty.type(CTRL_U + word + " end").until("end").contains(word); tries++) {
        assertThat(tries).as("times wrapped at the old width").isLessThan(MOST_TRIES);
        Thread.sleep(Duration.ofMillis(50));
      }
    }
  }

  /** Without a folder to unpack it in, there is no native library, as on other kinds of Unix. */
  @Test
  void thePortableTerminalKeepsWhatWasTypedAhead() throws Exception {
    Map<String, String> variables = Map.of("JDK_JAVA_OPTIONS", "-Djava.io.tmpdir=/dev/null/none");
    try (Pty pty = new Pty(home, variables)) {
      pty.type("(plus 40 2)\r").expect("\n42\n> ");
      assertThat(pty.raw()).doesNotContain("\033[c");
    }
  }

  @Test
  void aScriptMayAnswerCtrlCAndOtherwiseUnwindsUntilTheNext() throws Exception {
    Files.writeString(
        home.resolve("s.l"),
        """
        (defun spin (word) (print word) (loop))
        (print (catch 'x (let ((attention-handler '(lambda () (throw 'x 'caught)))) (spin 'first))))
        (unwind-protect (unwind-protect (spin 'second) (spin 'cleaning)) (print 'never))
        """);
    try (Pty pty = new Pty(home, Map.of(), "s.l")) {
      pty.expect("first\n").type(CTRL_C).expect("caught\n", "second\n");
      pty.type(CTRL_C).expect("s.l:1: interrupted", "\ncleaning\n").type(CTRL_C);
      assertThat(pty.status()).isEqualTo(130);
      assertThat(pty.raw()).doesNotContain("\nnever");
    }
  }
}
