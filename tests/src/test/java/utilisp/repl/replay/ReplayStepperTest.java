package utilisp.repl.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.Test;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.view.ReplayStepper;

class ReplayStepperTest {
  private static final Story CYCLE = Replays.story(Gallery.CYCLE);

  /** The screens that some keys bring up, the first included. */
  private static List<String> screens(Story story, String keys, int columns, int rows)
      throws IOException {
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    ByteArrayInputStream typed = new ByteArrayInputStream(keys.getBytes(UTF_8));
    try (Terminal terminal = new DumbTerminal("test", "dumb", typed, shown, UTF_8)) {
      terminal.setSize(new Size(columns, rows));
      new ReplayStepper(story, terminal, false).run();
    }
    return List.of(shown.toString(UTF_8).substring(2).split("(?<!\r)\n\n"));
  }

  @Test
  void keysGoForwardAndBackByStepAndByPassAndQuit() throws IOException {
    int last = CYCLE.steps().size() - 1;
    assertThat(screens(CYCLE, "n\033[Cbx\033[B\033[AGngqn", 80, 24))
        .extracting(screen -> Integer.valueOf(screen.replaceFirst("(?s).*?step (\\d+) of.*", "$1")))
        .containsExactly(0, 1, 2, 1, 1, 17, 1, last, last, 0);
  }

  @Test
  void aScreenHasTheSentenceTheHeapAndTheSource() throws IOException {
    assertThat(screens(CYCLE, "nnnnn", 80, 24).get(5))
        .containsSubsequence(
            "mark",
            "To go down into",
            "248  C",
            "*",
            "ReversalMarker.java:",
            ">",
            "cells[cell] = pointer(path)",
            "q quit");
  }

  @Test
  void aSmallScreenIsNotOverrun() throws IOException {
    for (String screen : screens(CYCLE, "nnj?G", 30, 8)) {
      assertThat(screen.lines()).hasSizeLessThanOrEqualTo(8).allMatch(line -> line.length() < 30);
    }
  }

  @Test
  void aUsersTextCannotSteerTheTerminal() throws IOException {
    String program = "; \033[2J\n(list \"\033[31m\007\")";
    Story story =
        Replays.record(Replays.scene("a\033b", program), Gallery.CYCLE.collector(), null).story();
    assertThat(String.join("", screens(story, "?", 80, 24)))
        .contains("[31m")
        .doesNotContain("\033", "\007");
  }
}
