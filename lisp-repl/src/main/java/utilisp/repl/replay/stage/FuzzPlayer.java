package utilisp.repl.replay.stage;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.fuzz.CaseObserver;
import utilisp.gc.fuzz.Fuzzer;
import utilisp.repl.replay.recording.Recorder;

/** Runs a case of the random test under the recorder. */
final class FuzzPlayer implements CaseObserver, GcListener {
  /** The case's variables lie in turn on the stack and in a block, so many in each. */
  private static final int VARIABLE_PAIRS = 8;

  private final Recorder recorder;
  private final long skippedPauses;
  private @Nullable HeapSubject subject;

  FuzzPlayer(Recorder recorder, long skippedPauses) {
    this.recorder = recorder;
    this.skippedPauses = skippedPauses;
  }

  void play(CollectorPlan collector, int[] encodedCase) {
    Throwable failure = Fuzzer.rerun(collector, encodedCase, this);
    if (failure != null && (subject == null || !recorder.hasStarted())) {
      throw new IllegalArgumentException("the case fails before anything can be shown: " + failure);
    } else if (failure != null && subject != null) {
      subject.fail(failure);
    }
  }

  @Override
  public void heapMade(Heap heap) {
    Map<String, String> names = new HashMap<>();
    for (int pair = 0; pair < VARIABLE_PAIRS; pair++) {
      names.put("stack[" + pair + "]", "r" + 2 * pair);
      names.put("registers[" + pair + "]", "r" + (2 * pair + 1));
    }
    heap.monitor.addListener(this);
    subject = new HeapSubject(heap, recorder, names);
    subject.attach();
    if (skippedPauses == 0) {
      recorder.start();
    }
  }

  @Override
  public void pauseStarting(Heap heap) {
    if (!recorder.hasStarted() && heap.monitor.pauses() >= skippedPauses) {
      recorder.start();
    }
  }

  @Override
  public void operationStarting(String lisp) {
    recorder.operationEnded(true);
    recorder.operationStarting(lisp);
  }
}
