package utilisp.repl.replay;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Kind;
import utilisp.gc.MarkerKind;
import utilisp.gc.collector.plugin.PluginPlan;
import utilisp.repl.record.RewritingLoader;
import utilisp.repl.replay.recording.Recorder;
import utilisp.repl.replay.recording.Stage;
import utilisp.repl.replay.scene.Scene;
import utilisp.repl.replay.scene.SceneException;
import utilisp.repl.replay.stage.RewrittenStage;
import utilisp.repl.replay.story.Phrasebook;
import utilisp.repl.replay.story.Story.Heading;

/** A rewritten copy of the collectors, in which any number of scenes can be recorded. */
public final class Studio {
  private static final int LEAST_HEAP_WORDS = 256;
  private static final int MOST_HEAP_WORDS = 1 << 16;

  /** Room for two halves, or for a nursery beside an old space. */
  private static final int HEAP_WORDS_PER_SCENE_WORD = 4;

  private final Map<String, byte[]> pluginClasses;
  private final Phrasebook phrasebook;
  private final Recorder recorder;
  private final Stage stage;

  /** For the bundled collectors and, if this is a plug-in's, for that one. */
  public Studio(CollectorPlan collector) {
    PluginPlan plugin = collector instanceof PluginPlan plan ? plan : null;
    pluginClasses = plugin == null ? Map.of() : plugin.classFiles();
    try {
      phrasebook = new Phrasebook(plugin == null ? Map.of() : plugin.sources());
    } catch (IllegalArgumentException badComment) {
      throw new SceneException(String.valueOf(badComment.getMessage()));
    }
    recorder = new Recorder(phrasebook);
    RewritingLoader loader = new RewritingLoader(recorder, Studio::isShared, pluginClasses);
    stage = (Stage) loader.instantiate(RewrittenStage.class);
  }

  private static boolean isShared(String className) {
    return className.equals(Kind.class.getName())
        || className.startsWith(Recorder.class.getPackageName() + ".");
  }

  /** Records a scene in the smallest of a series of heaps that does not fill. */
  public Replay record(Scene scene, CollectorPlan collector, @Nullable MarkerKind marker) {
    String label = marker == null ? null : marker.label();
    Stage.Choice choice =
        new Stage.Choice(collector.heapName(), collector.collectorName(), label, pluginClasses);
    int words = LEAST_HEAP_WORDS;
    while (words < HEAP_WORDS_PER_SCENE_WORD * scene.script().words()) {
      words *= 2;
    }
    try {
      while (!stage.play(scene.script(), choice, words, words >= MOST_HEAP_WORDS, recorder)) {
        words *= 2;
      }
    } catch (IllegalArgumentException refusal) {
      throw new SceneException(String.valueOf(refusal.getMessage()));
    }
    Heading heading =
        new Heading(
            scene.name(),
            scene.about(),
            scene.program(),
            choice.heap(),
            choice.collector(),
            label,
            collector.description());
    return new Replay(heading, recorder.finish(), scene.script().outsiders(), phrasebook);
  }
}
