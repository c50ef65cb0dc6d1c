package utilisp.repl.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;

/**
 * Standard output, which the tests and the runner share. The runner's text starts on a new line.
 */
final class Transcript {
  private final OutputStream out;
  private boolean inLine;
  private boolean broken;

  Transcript(OutputStream out) {
    this.out = out;
  }

  /** Writes whole lines. */
  synchronized void say(String lines) {
    byte[] bytes = ((inLine ? "\n" : "") + lines).getBytes(UTF_8);
    write(bytes, 0, bytes.length);
  }

  /** Whether output has been lost, as it is when the reader of a pipe has gone. */
  synchronized boolean isBroken() {
    return broken;
  }

  /** A stream for a test program, which drops what is written while it is not to be heard. */
  OutputStream streamFor(BooleanSupplier heard) {
    return new OutputStream() {
      @Override
      public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        if (length > 0 && heard.getAsBoolean()) {
          Transcript.this.write(bytes, offset, length);
        }
      }
    };
  }

  private synchronized void write(byte[] bytes, int offset, int length) {
    inLine = bytes[offset + length - 1] != '\n';
    try {
      out.write(bytes, offset, length);
      out.flush();
    } catch (IOException e) {
      broken = true;
    }
  }
}
