package utilisp.repl.lab;

import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.verify.HeapVerifier;
import utilisp.repl.lab.RunFigures.WordCounts;
import utilisp.repl.record.WordCounter;

/** Divides one run's accesses to the heap between its pauses and the time between them. */
final class PauseWordCounter implements GcListener {
  private final WordCounter counter;
  private final long beforeRun;
  private long readsBeforePause;
  private long writesBeforePause;
  private long reads;
  private long writes;

  /** Starts to count. The verifier is dismissed, since its reads are not the collector's. */
  PauseWordCounter(WordCounter counter, Heap heap) {
    this.counter = counter;
    counter.follow(heap.memory());
    beforeRun = counter.reads() + counter.writes();
    heap.monitor.listeners().stream()
        .filter(HeapVerifier.class::isInstance)
        .forEach(heap.monitor::removeListener);
    heap.monitor.addListener(this);
  }

  @Override
  public void pauseStarting(Heap heap) {
    counter.follow(heap.memory());
    counter.pauseStarting();
    readsBeforePause = counter.reads();
    writesBeforePause = counter.writes();
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    counter.follow(heap.memory());
    reads += counter.reads() - readsBeforePause;
    writes += counter.writes() - writesBeforePause;
  }

  WordCounts counts() {
    long all = counter.reads() + counter.writes() - beforeRun;
    return new WordCounts(reads, writes, all - reads - writes);
  }
}
