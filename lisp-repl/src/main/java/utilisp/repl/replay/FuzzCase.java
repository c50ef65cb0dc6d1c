package utilisp.repl.replay;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.Units;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.MarkerKind;
import utilisp.gc.Word;
import utilisp.gc.fuzz.CaseObserver;
import utilisp.gc.fuzz.Failure;
import utilisp.gc.fuzz.Fuzzer;
import utilisp.repl.replay.scene.SceneException;

/**
 * A failure of {@code gc-fuzz}, shrunk, as a scene. Of a long one only the last pauses are shown.
 *
 * @param marker the one that the case runs with
 */
record FuzzCase(Failure failure, @Nullable MarkerKind marker, int skippedPauses) {
  static final String PREFIX = "fuzz:";

  /** The most that the heap may hold at the last pause, and at all that are shown together. */
  private static final int MAX_WORDS = 4096;

  private static final int MAX_PAUSES = 40;

  /** Notes how full the heap is at each pause. */
  private static final class Survey implements CaseObserver, GcListener {
    final List<Long> usedWords = new ArrayList<>();
    @Nullable MarkerKind marker;

    @Override
    public void heapMade(Heap heap) {
      marker = heap.options.marker();
      heap.monitor.addListener(this);
    }

    @Override
    public void pauseStarting(Heap heap) {
      usedWords.add(heap.usedBytes() / Word.BYTES);
    }
  }

  static FuzzCase find(long seed, CollectorPlan collector, @Nullable MarkerKind marker) {
    Failure failure =
        new Fuzzer(collector, marker)
            .run(seed, 1)
            .orElseThrow(() ->
                new SceneException(
                    collector + " passes this case, so there is no failure to replay"));
    if (failure.isHang()) {
      throw new SceneException("the collector hangs on this case, which cannot be replayed");
    }
    Survey survey = new Survey();
    Fuzzer.rerun(collector, failure.encodedCase(), survey);
    return new FuzzCase(failure, survey.marker, pausesToSkip(survey.usedWords));
  }

  private static int pausesToSkip(List<Long> usedWords) {
    int first = usedWords.size();
    for (long words = 0; first > 0 && usedWords.size() - first < MAX_PAUSES; first--) {
      words += usedWords.get(first - 1);
      if (words > MAX_WORDS && first == usedWords.size()) {
        throw SceneException.tooLarge(Units.count(words, "word"), Units.count(MAX_WORDS, "word"));
      } else if (words > MAX_WORDS) {
        break;
      }
    }
    return first;
  }

  String about() {
    return "A case of gc-fuzz that fails, shrunk. Its variables are r0 to r15."
        + (skippedPauses == 0
            ? ""
            : " The replay begins after " + Units.count(skippedPauses, "pause") + ".");
  }
}
