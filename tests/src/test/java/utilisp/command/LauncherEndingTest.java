package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.vm.Host;
import utilisp.repl.Main;

/** How a run ends when a signal comes, the memory runs out, or the output cannot be written. */
class LauncherEndingTest {
  @TempDir Path folder;

  /** The command as words for a shell, with a further option for the JVM. */
  private static String utilisp(String jvmOption) {
    List<String> command = Outcome.javaCommand();
    command.add(command.indexOf("-cp"), jvmOption);
    return command.stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
  }

  private static OutputStream failing(String reason) {
    return new OutputStream() {
      @Override
      public void write(int code) throws IOException {
        throw new IOException(reason);
      }
    };
  }

  private int run(String words, OutputStream out, OutputStream err) throws IOException {
    Files.writeString(folder.resolve("t.l"), "(deftest a (check t))");
    Host host = new Host(InputStream.nullInputStream(), out, err);
    host.directory = folder;
    return Main.run(List.of(words.split(" ")), host);
  }

  /** Unlike a shell, {@code xargs} tells a death by a signal from an exit status, by 125. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aSignalRunsTheCleanupsAndThenEndsTheProcess() throws Exception {
    Files.writeString(
        folder.resolve("s.l"),
        """
        (print 1 (outopen (stream "/dev/stdout")))
        (setq file (outopen (stream "file")))
        (unwind-protect (progn (call "kill $PPID") (loop)) (princ 'cleaned) (princ 'closed file))
        """);
    Files.writeString(folder.resolve("log"), "earlier\n");
    String command =
        "echo --gc-report log s.l | xargs " + utilisp("-Xlog:safepoint:file=jvm") + " >> log";
    assertThat(Outcome.ofShell(folder, command).status()).isEqualTo(125);
    assertThat(folder.resolve("log"))
        .content()
        .startsWith("earlier\n1\ncleaned<")
        .contains("</html>");
    assertThat(folder.resolve("file")).hasContent("closed");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("s.l", "log", "file", "jvm");
    // Java's trace of a deep stack takes gigabytes.
    assertThat(folder.resolve("jvm")).content().doesNotContain("ThreadDump");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aSmallMachineIsNamedAsTheLimit() throws Exception {
    Files.writeString(
        folder.resolve("s.l"),
        """
        (defun down () (1+ (down)))
        (unwind-protect (down) (print 'cleaned))
        (let ((l nil)) (loop (push (vector 100000) l)))
        """);
    Outcome outcome = Outcome.ofShell(folder, utilisp("-XX:MaxRAM=64m") + " < s.l");
    assertThat(outcome.out()).isEqualTo("down\ncleaned\n");
    assertThat(outcome.err())
        .containsPattern("stack overflow.*the system's memory")
        .containsPattern("out of memory.*this machine or container")
        .doesNotContain("--max-heap");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--list-gc", "--help", "--version", "test t.l", "-e 1"})
  void lostOutputIsAFailure(String words) throws IOException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertThat(run(words, failing("No space"), err)).isEqualTo(1);
    assertThat(err.toString(UTF_8))
        .isEqualTo("utilisp: cannot write to standard output: no space\n");
    err.reset();
    assertThat(run(words, failing("Broken pipe"), err)).isEqualTo(141);
    assertThat(err.size()).isZero();
  }

  @Test
  void aLostLogIsAFailure() throws IOException {
    assertThat(run("--gc-log -e (gc)", OutputStream.nullOutputStream(), failing("No space")))
        .isEqualTo(1);
  }
}
