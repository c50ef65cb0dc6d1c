package utilisp.gc.fuzz;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Word;

/** One run of a scenario on a fresh heap. Another thread may ask how it is getting on. */
final class ScenarioRun implements GcListener {
  /** A pointer beyond any heap, and no header. */
  private static final int WRECKAGE = Word.pointer(Word.MAX_HEAP_WORDS - 1);

  private final Function<HeapOptions, Heap> heaps;
  private final Scenario scenario;
  private final @Nullable CaseObserver observer;
  private final LispTranscript transcript;

  private volatile @Nullable Heap heap;
  private volatile int index;
  private volatile long pauses;
  private volatile boolean wrecked;

  ScenarioRun(
      Function<HeapOptions, Heap> heaps, Scenario scenario, @Nullable CaseObserver observer) {
    this.heaps = heaps;
    this.scenario = scenario;
    this.observer = observer;
    transcript = new LispTranscript(observer);
  }

  Optional<Fault> run() {
    try {
      Heap made = heaps.apply(scenario.options());
      heap = made;
      if (observer != null) {
        observer.heapMade(made);
      }
      made.monitor.addListener(this);
      OperationPerformer performer = new OperationPerformer(made, transcript);
      for (int i = 0; i < scenario.operations().size(); index = ++i) {
        performer.performAndCheck(scenario.operations().get(i));
      }
      performer.finish();
      return Optional.empty();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      return Optional.of(faultOf(e));
    }
  }

  @Override
  public void pauseEnded(Heap paused, GcEvent event) {
    pauses = event.number();
    if (wrecked) {
      throw new IllegalStateException("the case was given up");
    }
  }

  /** A number that rises with each operation and each pause. */
  long progress() {
    return index + pauses;
  }

  Fault faultOf(Throwable cause) {
    return new Fault(index, cause, transcript);
  }

  /** Overwrites the whole heap, so that whatever follows its pointers soon crashes. */
  void wreck() {
    wrecked = true;
    Heap doomed = heap;
    if (doomed != null) {
      Arrays.fill(doomed.memory(), WRECKAGE);
    }
  }
}
