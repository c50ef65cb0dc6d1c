package utilisp.gc.verify;

import org.jspecify.annotations.Nullable;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Reports the use of a <em>stale</em> word: one that was held across a collection outside a root,
 * while its object moved or was freed. The fault lies in the code that held it, which is the code
 * that uses it or else, as a rule, the code whose allocation made the latest pause.
 */
public final class StaleWords implements GcListener {
  private final Heap heap;

  /** The Java calls in progress at the latest pause. */
  private @Nullable Throwable latestPause;

  public StaleWords(Heap heap) {
    this.heap = heap;
    heap.monitor.addListener(this);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void pauseStarting(Heap paused) {
    if (paused == heap) {
      latestPause = new Throwable();
    } else {
      // Another heap has taken this one's place and its listeners.
      paused.monitor.removeListener(this);
    }
  }

  /** Returns the exception to throw. */
  public BrokenHeapException found(int word) {
    StringBuilder report = new StringBuilder("stale word: ");
    report.append(heap.describeCaller(new Throwable())).append(" used ");
    report.append(
        word == Word.POISON
            ? "poison, which was read through a word"
            : "a " + FaultReporter.gloss(word) + ", where its object no longer is: a word");
    report.append(" that was held across an allocation outside a root");
    report.append("\n  collector: ").append(heap.monitor.collector());
    if (latestPause != null) {
      report.append("\n  latest:    pause ").append(heap.monitor.pauses());
      report.append(", in ").append(heap.describeCaller(latestPause));
    }
    return new BrokenHeapException(
        report.toString(), Word.isPointer(word) ? Word.address(word) : -1);
  }
}
