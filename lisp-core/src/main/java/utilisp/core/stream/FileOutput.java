package utilisp.core.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Buffered output to a Java stream.
 *
 * <p>The Lisp's thread appends without a lock and publishes its count in {@link #settled}. The
 * {@link Flusher}'s thread may send the bytes from {@link #sent} to there. Only the Lisp's thread
 * empties or replaces the buffer, and it holds the lock to do so.
 */
abstract class FileOutput extends Output {
  private static final int FIRST_CAPACITY = 1 << 8;
  private static final int MAX_CAPACITY = 1 << 15;

  final OutputStream out;

  /** Equal for outputs whose bytes may end up in the same place. */
  final Object destination;

  /** Whether the flusher has this on its list. */
  volatile boolean queued;

  private final Flusher flusher;
  private byte[] buffer = new byte[FIRST_CAPACITY];
  private int count;
  private int sent;
  private long emptied;
  private volatile int settled;
  private volatile @Nullable IOException failure;

  FileOutput(Flusher flusher, OutputStream out, Object destination) {
    this.flusher = flusher;
    this.out = out;
    this.destination = destination;
  }

  /** What messages call the destination. */
  abstract String name();

  /** Tells the program that a write has failed; returns the exception to throw. */
  abstract RuntimeException report(IOException failure);

  /** All the bytes that have been written here. */
  final long total() {
    return emptied + count;
  }

  @SuppressWarnings("ReferenceEquality") // It is a marker.
  final boolean isDevice() {
    return destination == HostOutput.DEVICES;
  }

  final String describe(IOException failure) {
    return "cannot write to " + name() + ": " + FileNames.reason(failure);
  }

  @Override
  protected final void put(int code) {
    if (count == buffer.length) {
      makeRoom();
    }
    buffer[count++] = (byte) code;
  }

  @Override
  public final void settle() {
    settled = count;
    if (!queued && !flusher.defer(this)) {
      push();
    }
    reportFailure();
  }

  @Override
  public final void flush() {
    flusher.pushAll();
    push();
    reportFailure();
  }

  /** Empties the buffer. A failure is kept for later. */
  final synchronized void push() {
    send(count);
    emptied += count;
    count = 0;
    sent = 0;
    settled = 0;
  }

  /** For any thread. */
  final synchronized void sendSettled() {
    send(settled);
  }

  /** The failure that has not been reported yet, if any. */
  final @Nullable IOException takeFailure() {
    IOException taken = failure;
    if (taken != null) {
      failure = null;
    }
    return taken;
  }

  private void send(int end) {
    if (end > sent) {
      if (isDevice()) {
        flusher.sendSettledToFiles();
      }
      try {
        out.write(buffer, sent, end - sent);
        out.flush();
      } catch (IOException e) {
        failure = e;
      }
      sent = end;
    }
  }

  private void makeRoom() {
    if (buffer.length == MAX_CAPACITY) {
      push();
      reportFailure();
    } else {
      synchronized (this) {
        buffer = Arrays.copyOf(buffer, 2 * buffer.length);
      }
    }
  }

  private void reportFailure() {
    IOException taken = takeFailure();
    if (taken != null) {
      throw report(taken);
    }
  }
}
