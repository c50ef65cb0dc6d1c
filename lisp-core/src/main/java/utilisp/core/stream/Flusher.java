package utilisp.core.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Spares a flood of small writes their system calls, where nobody can tell.
 *
 * <p>Output is written at once while there is little of it. In a flood it waits: until the Lisp
 * does something that could show the difference (it reads, opens a file, runs a command, or writes
 * to the same place by another stream), and otherwise for {@link #DELAY_NANOS} at most, after which
 * a thread sends it. That thread lives only as long as the flood. Files always go before pipes and
 * screens, so whoever is told "done" finds the file complete.
 *
 * <p>Locks are taken in this order: a device's, a file's. This object's own is held with neither.
 */
final class Flusher implements Runnable {
  private static final long DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /** More writes than this within one delay are a flood. */
  private static final int CALM_WRITES = 64;

  /** For each destination, the only output that may hold bytes for it. */
  private final Map<Object, FileOutput> writers = new ConcurrentHashMap<>();

  private @Nullable FileOutput latest;

  private final List<FileOutput> queue = new ArrayList<>();
  private boolean running;
  private long periodStart = System.nanoTime();
  private int writesInPeriod;

  /** Precedes writing to an output, so that bytes reach each destination in order. */
  @SuppressWarnings("ReferenceEquality")
  void turnTo(FileOutput output) {
    if (output != latest) {
      latest = output;
      FileOutput previous = writers.put(output.destination, output);
      if (previous != null && previous != output) {
        previous.push();
      }
    }
  }

  void pushAll() {
    for (FileOutput output : writers.values()) {
      output.push();
    }
  }

  /** For any thread. */
  void sendSettledToFiles() {
    for (FileOutput output : writers.values()) {
      if (!output.isDevice()) {
        output.sendSettled();
      }
    }
  }

  /** For an output that is being closed. */
  void forget(FileOutput output) {
    writers.remove(output.destination, output);
    latest = null;
  }

  /** Promises to send an output's settled bytes soon, or returns false if there is no flood. */
  synchronized boolean defer(FileOutput output) {
    if (!running) {
      long now = System.nanoTime();
      if (now - periodStart > DELAY_NANOS) {
        periodStart = now;
        writesInPeriod = 0;
      }
      if (++writesInPeriod <= CALM_WRITES) {
        return false;
      }
      Thread thread = new Thread(this, "utilisp-output");
      thread.setDaemon(true);
      thread.start();
      running = true;
    }
    output.queued = true;
    queue.add(output);
    return true;
  }

  @Override
  public void run() {
    List<FileOutput> due;
    do {
      LockSupport.parkNanos(DELAY_NANOS);
      due = takeQueue();
      for (FileOutput output : due) {
        // In this order, bytes settled meanwhile are either seen here or queued anew.
        output.queued = false;
        output.sendSettled();
      }
    } while (!due.isEmpty());
  }

  private synchronized List<FileOutput> takeQueue() {
    List<FileOutput> due = new ArrayList<>(queue);
    queue.clear();
    running = !due.isEmpty();
    return due;
  }
}
