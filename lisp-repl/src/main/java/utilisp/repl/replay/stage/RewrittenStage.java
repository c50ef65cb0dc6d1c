package utilisp.repl.replay.stage;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import utilisp.gc.CollectorKind;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.Word;
import utilisp.gc.collector.plugin.PluginPlan;
import utilisp.repl.replay.recording.Recorder;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.recording.Stage;

/** Makes the heaps that are recorded. */
public final class RewrittenStage implements Stage {
  private static final int STACK_WORDS = 256;

  @Override
  public boolean play(
      Script script, Choice choice, int heapWords, boolean insist, Recorder recorder) {
    long bytes = (long) heapWords * Word.BYTES;
    String label = choice.marker();
    MarkerKind marker = label == null ? null : MarkerKind.valueOf(label.toUpperCase(Locale.ROOT));
    Heap heap;
    try {
      heap = collector(choice).newHeap(new HeapOptions(bytes, bytes, STACK_WORDS, marker));
    } catch (RuntimeException refusal) {
      if (insist) {
        throw new IllegalArgumentException(refusal.getMessage(), refusal);
      }
      return false;
    }
    return new ScriptPlayer(script, heap, recorder).play(insist);
  }

  @Override
  public void playFuzzCase(int[] encodedCase, Choice choice, int skippedPauses, Recorder recorder) {
    new FuzzPlayer(recorder, skippedPauses).play(collector(choice), encodedCase);
  }

  private static CollectorPlan collector(Choice choice) {
    ClassLoader loader = Objects.requireNonNull(RewrittenStage.class.getClassLoader());
    List<CollectorPlan> plans = new ArrayList<>(List.of(CollectorKind.values()));
    plans.addAll(PluginPlan.findAll(loader, choice.pluginClasses(), Map.of()));
    for (CollectorPlan kind : plans) {
      if (kind.heapName().equals(choice.heap())
          && kind.collectorName().equals(choice.collector())) {
        return kind;
      }
    }
    throw new IllegalArgumentException("no collector " + choice);
  }
}
