package utilisp.repl.lab;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.HeapSurvey;
import utilisp.core.lab.HeapSurvey.Use;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Region;
import utilisp.gc.Word;

/**
 * Pictures of the heap before and after collections: of each one in a short run, and of evenly
 * spaced ones in a long run. A picture costs a trace of the heap, so they are rationed by time. An
 * incremental cycle counts as one collection.
 */
final class HeapPictures implements GcListener {
  private static final int MAX_PAIRS = 128;
  private static final int CELLS = 256;

  /** A cell is two hexadecimal digits: its live and its dead share, in fifteenths. */
  private static final int LEVELS = 15;

  private static final int RADIX = LEVELS + 1;

  /** Pictures may take this long, and one part in {@link #SHARE_PARTS} of the run's own time. */
  private static final long FREE_NANOS = Duration.ofMillis(400).toNanos();

  private static final int SHARE_PARTS = 8;

  private final LongSupplier nanoClock;
  private final List<JsonObject> pairs = new ArrayList<>();
  private long spentNanos;
  private long stride = 1;
  private long seen;
  private long mostLiveBytes;
  private @Nullable JsonObject before;

  /** The first pause since {@link #before} was taken. */
  private @Nullable GcEvent opening;

  /** The clock says what each picture has cost. */
  HeapPictures(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  @Override
  public void pauseStarting(Heap heap) {
    if (before == null && !heap.isMidCycle()) {
      boolean affordable = spentNanos < FREE_NANOS + heap.monitor.ageNanos() / SHARE_PARTS;
      before = seen++ % stride == 0 && affordable ? picture(heap) : null;
      opening = null;
    }
  }

  @Override
  public void pauseEnded(Heap heap, GcEvent event) {
    opening = opening == null ? event : opening;
    if (before == null || heap.isMidCycle()) {
      return;
    }
    JsonArray pictures = new JsonArray();
    pictures.add(before);
    pictures.add(picture(heap));
    before = null;
    JsonObject pair = EventJson.of(event);
    pair.addProperty("first-number", opening.number());
    pair.addProperty("used-bytes-before", opening.usedBytesBefore());
    pair.add("pictures", pictures);
    pairs.add(pair);
    if (pairs.size() > MAX_PAIRS) {
      for (int i = pairs.size() - 2; i > 0; i -= 2) {
        pairs.remove(i);
      }
      stride *= 2;
    }
  }

  private JsonObject picture(Heap heap) {
    long start = nanoClock.getAsLong();
    HeapSurvey survey = new HeapSurvey(heap);
    long words = survey.heapWords();
    StringBuilder cells = new StringBuilder();
    for (int i = 0; i < CELLS; i++) {
      Use use = survey.use((int) (words * i / CELLS), (int) (words * (i + 1) / CELLS));
      cells.append(digit(use.liveWords(), use)).append(digit(use.deadWords(), use));
    }
    Use all = survey.use(0, survey.heapWords());
    mostLiveBytes = Math.max(mostLiveBytes, bytes(all.liveWords()));
    JsonObject json = new JsonObject();
    json.addProperty("bytes", words * Word.BYTES);
    json.addProperty("live", bytes(all.liveWords()));
    json.addProperty("dead", bytes(all.deadWords()));
    json.addProperty("cells", cells.toString());
    json.add("regions", toJson(survey.regions()));
    spentNanos += nanoClock.getAsLong() - start;
    return json;
  }

  private static JsonArray toJson(List<Region> regions) {
    JsonArray array = new JsonArray();
    for (Region region : regions) {
      JsonObject json = new JsonObject();
      json.addProperty("name", region.name());
      json.addProperty("start", bytes(region.start()));
      array.add(json);
    }
    return array;
  }

  private static long bytes(long words) {
    return words * Word.BYTES;
  }

  /** Rounds up, so that the smallest object shows. */
  private static char digit(long words, Use cell) {
    return Character.forDigit(
        (int) Math.ceil((double) words * LEVELS / Math.max(1, cell.words())), RADIX);
  }

  /** The most that the roots reached in any picture. */
  long mostLiveBytes() {
    return mostLiveBytes;
  }

  void writeTo(JsonObject json) {
    JsonArray array = new JsonArray();
    pairs.forEach(array::add);
    json.add("collections", array);
  }
}
