package utilisp.repl.replay;

import java.io.IOException;
import java.util.List;
import org.jline.terminal.Terminal;
import utilisp.core.vm.Host;
import utilisp.repl.replay.recording.Recording;
import utilisp.repl.replay.story.Phrasebook;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.story.Storyteller;
import utilisp.repl.replay.view.ReplayStepper;
import utilisp.repl.terminal.SystemTerminal;

/**
 * A recording, with all that is needed to tell it.
 *
 * @param outsiders the names of the values that stand for things outside the scene
 */
public record Replay(
    Story.Heading heading, Recording recording, List<String> outsiders, Phrasebook phrasebook) {

  public Storyteller storyteller() {
    return new Storyteller(heading, recording, outsiders, phrasebook);
  }

  public Story story() {
    return storyteller().tell();
  }

  /** Runs the stepper on the process's terminal. */
  void step(Host host) throws IOException {
    try (Terminal terminal = SystemTerminal.open()) {
      new ReplayStepper(story(), terminal, host.showsColour()).run();
    }
  }
}
