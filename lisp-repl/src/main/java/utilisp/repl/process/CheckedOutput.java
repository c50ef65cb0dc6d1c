package utilisp.repl.process;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Remembers that a write has failed, even if the writer, such as a PrintStream, says nothing. */
public final class CheckedOutput extends OutputStream {
  private final OutputStream out;
  private volatile @Nullable IOException failure;

  public CheckedOutput(OutputStream out) {
    this.out = out;
  }

  /** The latest failure, if there has been one. */
  public @Nullable IOException failure() {
    return failure;
  }

  @Override
  public void write(int code) throws IOException {
    write(new byte[] {(byte) code}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  @Override
  public void flush() throws IOException {
    try {
      out.flush();
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }
}
