package utilisp.repl.lab;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.HeapSurvey;
import utilisp.core.lab.HeapSurvey.Use;
import utilisp.core.lab.Units;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Pictures of the heap before and after collections: of each one in a short run, and of evenly
 * spaced ones in a long run. A picture costs a trace of the heap, so some more are left out when
 * pictures would take most of the time, as they would under an incremental collector.
 */
final class HeapPictures implements GcListener {
  private static final int MAX_PAIRS = 128;
  private static final int CELLS = 256;

  /** A cell is two hexadecimal digits: its live and its dead share, in fifteenths. */
  private static final int LEVELS = 15;

  private static final int RADIX = LEVELS + 1;
  private static final long FREE_NANOS = 2_000_000_000L;

  /** Beyond {@link #FREE_NANOS}, pictures may take this many times as long as all else. */
  private static final int SLOWDOWN = 2;

  private record Pair(GcEvent event, Json before, Json after) {
    Json toJson() {
      return GcLog.toJson(event).put("pictures", List.of(before, after), picture -> picture);
    }
  }

  private final List<Pair> pairs = new ArrayList<>();
  private final long birthNanos = System.nanoTime();
  private long spentNanos;
  private long stride = 1;
  private long seen;
  private @Nullable Json before;

  @Override
  public void pauseStarting(Heap heap) {
    long otherNanos = System.nanoTime() - birthNanos - spentNanos;
    boolean affordable = spentNanos < FREE_NANOS + SLOWDOWN * otherNanos;
    before = affordable && seen++ % stride == 0 ? picture(heap) : null;
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    if (before == null) {
      return;
    }
    pairs.add(new Pair(event, before, picture(heap)));
    if (pairs.size() > MAX_PAIRS) {
      for (int i = pairs.size() - 2; i > 0; i -= 2) {
        pairs.remove(i);
      }
      stride *= 2;
    }
  }

  private Json picture(Heap heap) {
    long start = System.nanoTime();
    HeapSurvey survey = new HeapSurvey(heap);
    long words = survey.heapWords();
    StringBuilder cells = new StringBuilder();
    for (int i = 0; i < CELLS; i++) {
      Use use = survey.use((int) (words * i / CELLS), (int) (words * (i + 1) / CELLS));
      cells.append(digit(use.liveWords(), use)).append(digit(use.deadWords(), use));
    }
    Use all = survey.use(0, survey.heapWords());
    spentNanos += System.nanoTime() - start;
    return new Json()
        .put("bytes", words * Word.BYTES)
        .put("live", Units.words(all.liveWords()))
        .put("dead", Units.words(all.deadWords()))
        .put("cells", cells.toString())
        .put(
            "regions",
            survey.regions(),
            region ->
                new Json()
                    .put("name", region.name())
                    .put("start", (long) region.start() * Word.BYTES));
  }

  /** Rounds up, so that the smallest object shows. */
  private static char digit(long words, Use cell) {
    return Character.forDigit(
        (int) Math.ceil((double) words * LEVELS / Math.max(1, cell.words())), RADIX);
  }

  void writeTo(Json json) {
    json.put("collections", pairs, Pair::toJson);
  }
}
