package utilisp.core.stream;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/** The host's standard input. All streams on it share this, and closing them loses nothing. */
public final class TerminalInput extends BufferedInput {
  private final Fetcher fetcher;
  private @Nullable LineSource lineSource;
  private boolean interactive;

  TerminalInput(Vm vm) {
    super(vm, "<stdin>", new byte[1], 0);
    this.fetcher = new Fetcher(vm, vm.host.in, true);
  }

  public void setLineSource(@Nullable LineSource lineSource) {
    this.lineSource = lineSource;
  }

  /** Says that the host's stream is a real terminal, which gets a prompt for each line. */
  public void setInteractive(boolean interactive) {
    this.interactive = interactive;
  }

  /** Drops what has been taken from the terminal but not yet read. */
  public void discardPending() {
    while (waiting() > 0) {
      consume(peek());
    }
  }

  @Override
  byte[] fetch() {
    Streams streams = Streams.of(vm);
    if (lineSource == null && interactive) {
      streams.console().write(prompt());
    }
    streams.flushAll();
    byte[] bytes = lineSource == null ? fetchFromHost() : fetchLine(lineSource);
    if (interactive || lineSource != null) {
      streams.console().startLine();
    }
    return bytes;
  }

  private byte[] fetchLine(LineSource source) {
    String line = source.readLine(prompt());
    return line == null ? new byte[0] : (line + "\n").getBytes(StandardCharsets.UTF_8);
  }

  private byte[] fetchFromHost() {
    try {
      return fetcher.fetch();
    } catch (IOException e) {
      return new byte[0]; // A terminal that has hung up, or an input that was never open.
    }
  }

  private String prompt() {
    int prompt = vm.heap.value(vm.symbol(Known.PROMPT));
    boolean isText =
        prompt != Word.UNBOUND
            && prompt != Word.NIL
            && (vm.heap.isString(prompt) || vm.heap.isSymbol(prompt));
    return isText ? Boxes.text(vm.heap, vm.check.str(prompt)) : "";
  }
}
