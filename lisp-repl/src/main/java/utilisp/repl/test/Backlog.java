package utilisp.repl.test;

import java.util.ArrayList;
import java.util.List;

/**
 * Holds back what a job has to say until its turn has come, so that a run says the same whatever
 * the number of jobs.
 */
final class Backlog {
  /** The most output of a program that may wait. */
  private static final long MAX_BYTES = 1 << 24;

  private final List<Runnable> waiting = new ArrayList<>();
  private final Runnable overflowNotice;
  private long waitingBytes;
  private boolean released;

  /** The notice stands in for the output that there is no room for. */
  Backlog(Runnable overflowNotice) {
    this.overflowNotice = overflowNotice;
  }

  synchronized void post(Runnable action) {
    if (released) {
      action.run();
    } else {
      waiting.add(action);
    }
  }

  synchronized void postOutput(int bytes, Runnable action) {
    if (released || waitingBytes + bytes <= MAX_BYTES) {
      post(action);
    } else if (waitingBytes <= MAX_BYTES) {
      post(overflowNotice);
    }
    waitingBytes += bytes;
  }

  /** Does all that has waited, and from now on everything at once. */
  synchronized void release() {
    waiting.forEach(Runnable::run);
    waiting.clear();
    released = true;
  }
}
