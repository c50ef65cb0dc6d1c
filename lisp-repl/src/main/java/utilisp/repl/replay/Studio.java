package utilisp.repl.replay;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.CollectorPlan;
import utilisp.gc.Kind;
import utilisp.gc.MarkerKind;
import utilisp.gc.collector.plugin.PluginPlan;
import utilisp.gc.fuzz.Failure;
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
      phrasebook = plugin == null ? new Phrasebook() : Phrasebook.ofPlugin(plugin.sources());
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
    Stage.Choice choice = choose(collector, marker);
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
    Heading heading = heading(scene.name(), scene.about(), scene.program(), collector, choice);
    return new Replay(heading, recorder.finish(), scene.script().outsiders(), phrasebook);
  }

  Replay record(FuzzCase shrunk, CollectorPlan collector) {
    Stage.Choice choice = choose(collector, shrunk.marker());
    Failure failure = shrunk.failure();
    try {
      stage.playFuzzCase(failure.encodedCase(), choice, shrunk.skippedPauses(), recorder);
    } catch (IllegalArgumentException refusal) {
      throw new SceneException(String.valueOf(refusal.getMessage()));
    }
    String program = String.join("\n", failure.operations());
    Heading heading =
        heading(FuzzCase.PREFIX + failure.seed(), shrunk.about(), program, collector, choice);
    return new Replay(heading, recorder.finish(), List.of(), phrasebook);
  }

  private Stage.Choice choose(CollectorPlan collector, @Nullable MarkerKind marker) {
    String label = marker == null ? null : marker.label();
    return new Stage.Choice(collector.heapName(), collector.collectorName(), label, pluginClasses);
  }

  private static Heading heading(
      String scene, String about, String program, CollectorPlan collector, Stage.Choice choice) {
    return new Heading(
        scene,
        about,
        program,
        choice.heap(),
        choice.collector(),
        choice.marker(),
        collector.description());
  }
}
