package utilisp.core.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import utilisp.core.Boot;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.vm.Host;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;

/** The streams on the host's input and output, and when bytes reach them. */
@Timeout(60)
final class HostStreamsTest {
  private static final String FLOOD = "(do ((i 0 (1+ i))) ((= i 100000)) (print i))";

  private final Recorder out = new Recorder();

  private static class Recorder extends ByteArrayOutputStream {
    int writes;

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      super.write(bytes, offset, length);
      writes++;
      notifyAll();
    }

    synchronized void awaitEnding(String text) throws InterruptedException {
      while (!toString(UTF_8).endsWith(text)) {
        wait();
      }
    }
  }

  private static Vm newVm(InputStream in, OutputStream out, OutputStream err) {
    return Boot.newVm(CollectorKind.MORRIS.newHeap(HeapOptions.DEFAULT), new Host(in, out, err));
  }

  private Vm newVm(String input) {
    return newVm(new ByteArrayInputStream(input.getBytes(UTF_8)), out, out);
  }

  private static void run(Vm vm, String text) {
    Loader.runScript(vm, Source.text("test", text));
  }

  @Test
  void aLittleOutputIsWrittenAtOnce() {
    run(newVm(""), "(princ 'a) (print 'b)");
    assertThat(out.toString(UTF_8)).isEqualTo("ab\n");
  }

  @Test
  void aFloodTakesFewWritesAndArrivesUnasked() throws InterruptedException {
    run(newVm(""), FLOOD);
    out.awaitEnding("\n99999\n");
    assertThat(out.toString(UTF_8).lines()).hasSize(100_000);
    assertThat(out.writes).isLessThan(10_000);
  }

  @Test
  void aFloodKeepsItsOrderWithStandardErrorAndCommands() {
    Vm vm = newVm("");
    run(vm, FLOOD + "(print 'a (outopen (stream 2))) (print 'b) (call \"echo c\") (print 'd)");
    Streams.of(vm).flushAll();
    assertThat(out.toString(UTF_8)).endsWith("\n99999\na\nb\nc\nd\n");
  }

  @Test
  void aFileIsCompleteWhenTheOutputSaysSo(@TempDir Path folder) throws InterruptedException {
    List<Long> shortfalls = new ArrayList<>();
    Recorder watcher =
        new Recorder() {
          @Override
          public synchronized void write(byte[] bytes, int offset, int length) {
            shortfalls.add(size() + length - 1 - folder.resolve("f").toFile().length());
            super.write(bytes, offset, length);
          }
        };
    Vm vm = newVm(InputStream.nullInputStream(), watcher, watcher);
    vm.host.directory = folder;
    run(
        vm,
        """
        (setq f (outopen (stream "f")))
        (do ((i 0 (1+ i))) ((= i 100000)) (princ "." f) (princ "."))
        (princ "!")
        """);
    watcher.awaitEnding("!");
    assertThat(Streams.of(vm).closeAll()).isEmpty();
    assertThat(shortfalls).isNotEmpty().allMatch(bytes -> bytes <= 0);
  }

  private static OutputStream failingWith(String message) {
    return new OutputStream() {
      @Override
      public void write(int code) throws IOException {
        throw new IOException(message);
      }
    };
  }

  @Test
  void aClosedPipeEndsTheLispQuietly() {
    Vm vm = newVm(InputStream.nullInputStream(), failingWith("Broken pipe"), out);
    assertThatThrownBy(() -> run(vm, "(loop (print 1))"))
        .isInstanceOfSatisfying(Quit.class, quit -> assertThat(quit.status()).isEqualTo(141));
    assertThat(Streams.of(vm).closeAll()).isEmpty();
    assertThat(out.size()).isZero();
  }

  @Test
  void aFullStandardOutputEndsItWithAMessage() {
    Vm vm = newVm(InputStream.nullInputStream(), failingWith("No space left on device"), out);
    assertThatThrownBy(() -> run(vm, "(loop (print 1))"))
        .isInstanceOfSatisfying(Quit.class, quit -> assertThat(quit.status()).isEqualTo(1));
    assertThat(out.toString(UTF_8))
        .isEqualTo("utilisp: cannot write to standard output: no space left on device\n");
  }

  @Test
  void aScriptIsAFilterThatQuitsAtTheEndOfItsInput() {
    Vm vm = newVm("a\r\r\nb");
    assertThatThrownBy(() -> run(vm, "(loop (print (string-length (readline))))"))
        .isInstanceOfSatisfying(Quit.class, quit -> assertThat(quit.status()).isZero());
    assertThat(out.toString(UTF_8)).isEqualTo("2\n1\n");
  }

  @Test
  void onlyARealTerminalIsPrompted() {
    Vm vm = newVm("a\n");
    Streams.of(vm).terminal().setInteractive(true);
    run(vm, "(setq prompt \"? \") (read) (princ (cursor))");
    assertThat(out.toString(UTF_8)).isEqualTo("? 0");
  }

  @Test
  void aLineSourceIsAskedOnlyWhenALineIsNeeded() {
    Vm vm = newVm("unused");
    Iterator<String> lines = List.of("(a", "b) c", "(d]").iterator();
    List<String> prompts = new ArrayList<>();
    TerminalInput terminal = Streams.of(vm).terminal();
    terminal.setLineSource(prompt -> {
      prompts.add(prompt);
      return lines.next();
    });
    run(vm, "(prin1 (read))");
    terminal.discardPending();
    run(vm, "(prin1 (rind \"? \"))");
    assertThat(out.toString(UTF_8)).isEqualTo("(a b)(d)");
    assertThat(prompts).containsExactly("> ", "> ", "? ");
  }

  @Test
  void aWaitingReadAnswersAnInterruptAndLosesNothing() throws IOException {
    try (PipedOutputStream keyboard = new PipedOutputStream()) {
      Vm vm = newVm(new PipedInputStream(keyboard), out, out);
      Runnable cancel =
          () -> {
            throw new CancellationException();
          };
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS)
          .execute(() -> vm.safePoints.interrupt(cancel));
      assertThatThrownBy(() -> run(vm, "(read)")).isInstanceOf(CancellationException.class);

      keyboard.write("late\n".getBytes(UTF_8));
      keyboard.flush();
      run(vm, "(prin1 (read))");
      assertThat(out.toString(UTF_8)).isEqualTo("late");
    }
  }
}
