package utilisp.core.stream;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Vm;

/**
 * Takes bytes from a Java stream in such a way that a wait can be interrupted. Java cannot call off
 * a read, so one that may wait is left to another thread, and its bytes go to whoever asks next.
 */
final class InterruptibleInput implements Callable<byte[]> {
  private static final int CHUNK_BYTES = 1 << 13;
  private static final int POLL_MILLIS = 20;

  private final Vm vm;
  private final InputStream in;
  private final boolean mayWait;
  private @Nullable FutureTask<byte[]> underWay;

  InterruptibleInput(Vm vm, InputStream in, boolean mayWait) {
    this.vm = vm;
    this.in = in;
    this.mayWait = mayWait;
  }

  /** Some bytes; none at the end of input. */
  byte[] fetch() throws IOException {
    if (underWay == null) {
      if (!mayWait || hasBytesReady()) {
        return call();
      }
      underWay = new FutureTask<>(this);
      Thread thread = new Thread(underWay, "utilisp-input");
      thread.setDaemon(true);
      thread.start();
    }
    return await(underWay);
  }

  /** Whatever a read that is still waiting brings is dropped. */
  void abandon() {
    underWay = null;
  }

  @Override
  public byte[] call() throws IOException {
    byte[] chunk = new byte[CHUNK_BYTES];
    int count = Math.max(0, in.read(chunk));
    return count == chunk.length ? chunk : Arrays.copyOf(chunk, count);
  }

  boolean hasBytesReady() {
    try {
      return in.available() > 0;
    } catch (IOException _) {
      return false; // Some devices cannot tell; a real fault shows when they are read.
    }
  }

  private byte[] await(FutureTask<byte[]> read) throws IOException {
    while (true) {
      try {
        byte[] bytes = read.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        underWay = null;
        return bytes;
      } catch (TimeoutException _) {
        vm.safePoints.checkInterrupt();
      } catch (ExecutionException e) {
        underWay = null;
        throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
  }
}
