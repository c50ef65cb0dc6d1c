package utilisp.repl.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import utilisp.core.load.Source;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorKind;
import utilisp.gc.MarkerKind;
import utilisp.repl.replay.scene.Scene;
import utilisp.repl.replay.scene.SceneLisp;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.view.Trace;

/** Records scenes for the tests, which share one rewritten copy of the collectors. */
public final class Replays {
  private static final int STACK_WORDS = 1 << 12;
  private static final Studio STUDIO = new Studio(CollectorKind.MORRIS);

  private Replays() {}

  public static Scene scene(String name, String program) {
    return scene(name, Source.text("scene.l", program));
  }

  static Scene scene(Gallery shipped) {
    return scene(shipped.label(), shipped.source());
  }

  private static Scene scene(String name, Source source) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Host host = new Host(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err);
    Scene scene =
        new SceneLisp(host, CollectorKind.MORRIS, STACK_WORDS, () -> {}).evaluate(name, source);
    assertThat(scene).as(err.toString(UTF_8)).isNotNull();
    return scene;
  }

  public static synchronized Replay record(
      Scene scene, CollectorKind collector, MarkerKind marker) {
    return STUDIO.record(scene, collector, marker);
  }

  public static Story story(Gallery shipped) {
    return record(scene(shipped), shipped.collector(), null).story();
  }

  static List<String> sentences(Story story) {
    return story.steps().stream().map(Story.Step::plainSentence).toList();
  }

  static String trace(Replay replay) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    Trace.write(replay.recording(), replay.phrasebook(), text);
    return text.toString(UTF_8);
  }

  /** Checks that a trace's stores turn its first heap into its last, and returns them. */
  static List<JsonObject> applyTrace(String trace) {
    List<JsonObject> lines =
        trace.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
    int[] heap = words(lines.get(0));
    List<JsonObject> stores = new ArrayList<>();
    for (JsonObject line : lines) {
      if (line.get("event").getAsString().equals("store")) {
        int address = line.get("address").getAsInt();
        assertThat(line.get("old").getAsInt()).as("%s", line).isEqualTo(heap[address]);
        assertThat(line.get("source").getAsString()).matches("\\w+\\.java:\\d+");
        heap[address] = line.get("new").getAsInt();
        stores.add(line);
      }
    }
    assertThat(heap).isEqualTo(words(lines.getLast()));
    return stores;
  }

  private static int[] words(JsonObject line) {
    assertThat(line.get("event").getAsString()).isEqualTo("heap");
    return line.getAsJsonArray("words").asList().stream().mapToInt(JsonElement::getAsInt).toArray();
  }
}
