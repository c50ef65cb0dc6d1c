package utilisp.repl.replay.view;

import com.google.gson.Gson;
import java.util.Objects;
import utilisp.repl.replay.story.Phrasebook;
import utilisp.repl.replay.story.Story;

/** A replay as one web page that needs no other file. */
public final class Page {
  private Page() {}

  public static String of(Story story) {
    String script = part("drawing.js") + part("memory.js") + part("graph.js") + part("player.js");
    // Gson escapes every angle bracket, so no text can end the element that holds the story. That
    // goes in last, so that no text in it is taken for a place to fill.
    return part("page.html")
        .replace("@STYLE@", part("page.css"))
        .replace("@SCRIPT@", script)
        .replace("@STORY@", new Gson().toJson(story));
  }

  private static String part(String name) {
    return Objects.requireNonNull(Phrasebook.resource("/utilisp/repl/replay/" + name));
  }
}
