package utilisp.repl.replay.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import utilisp.repl.replay.recording.Event;
import utilisp.repl.replay.recording.Event.Write;
import utilisp.repl.replay.recording.Frame;
import utilisp.repl.replay.recording.Recording;
import utilisp.repl.replay.story.Phrasebook;

/** A recording as JSON Lines: the first heap, every write, and the last heap. */
public final class Trace {
  /** The pass of what is written between pauses, by the program and its barriers. */
  private static final String NO_PASS = "program";

  private final Phrasebook phrasebook;
  private final Writer out;
  private String pass = NO_PASS;

  private Trace(Phrasebook phrasebook, Writer out) {
    this.phrasebook = phrasebook;
    this.out = out;
  }

  public static void write(Recording recording, Phrasebook phrasebook, OutputStream file)
      throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(file, UTF_8));
    Trace trace = new Trace(phrasebook, out);
    trace.heap(recording.firstWords());
    for (Event event : recording.events()) {
      trace.event(event);
    }
    trace.heap(recording.lastWords());
    out.flush();
  }

  private void heap(int[] words) throws IOException {
    JsonWriter line = begin("heap").name("words").beginArray();
    for (int word : words) {
      line.value(word);
    }
    end(line.endArray());
  }

  private void event(Event event) throws IOException {
    switch (event) {
      case Write write -> store(write);
      case Event.Growth growth -> {
        end(begin("grow").name("length").value(growth.words()));
        for (Write write : growth.writes()) {
          store(write);
        }
      }
      case Event.PauseStart start -> end(begin("pause").name("kind").value(start.kind()));
      case Event.PassStart start -> {
        pass = start.name();
        end(begin("pass").name("pass").value(pass));
      }
      case Event.PauseEnd _ -> {
        pass = NO_PASS;
        end(begin("resume"));
      }
      case Event.Fault fault ->
          end(
              begin("fault")
                  .name("address")
                  .value(fault.address())
                  .name("report")
                  .value(fault.report()));
      default -> {}
    }
  }

  private void store(Write write) throws IOException {
    JsonWriter line =
        write.place() < 0
            ? begin("root").name("cell").value(~write.place())
            : begin("store").name("address").value(write.place());
    line.name("old").value(write.old()).name("new").value(write.word()).name("pass").value(pass);
    List<Frame> stack = write.stack();
    String source = stack.isEmpty() ? "" : stack.get(phrasebook.frameToShow(stack, 0)).place();
    end(line.name("source").value(source));
  }

  private JsonWriter begin(String event) throws IOException {
    return new JsonWriter(out).beginObject().name("event").value(event);
  }

  private void end(JsonWriter line) throws IOException {
    line.endObject();
    out.write('\n');
  }
}
