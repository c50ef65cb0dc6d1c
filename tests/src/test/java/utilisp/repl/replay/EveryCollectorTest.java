package utilisp.repl.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.MarkerKind;
import utilisp.gc.TestScope;
import utilisp.repl.replay.scene.Scene;
import utilisp.repl.replay.story.Phrasebook;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.story.Storyteller;

/** Every collector is recorded without a gap, and has words for all that it does. */
class EveryCollectorTest {
  /** Every kind of object, garbage of each sort, block copies, and work between the pauses. */
  private static final Scene EVERYTHING =
      Replays.scene(
          "everything",
          """
          (lets ((v (progn (vector 2) (symbol "dead") (object 'dead 0) (vector 9)))
                 (key (list 1))
                 (ring (list (symbol "s") (string-append "a" "b") (+$ 1.0 2.0))))
            (rplacd (cddr ring) ring)
            (vset v 0 (make-ephemeron key (list 2)))
            (vset v 1 (make-ephemeron (list 3) key))
            (vset v 2 (weak-cons (list 4) ring))
            (vset v 3 (object 'x ring))
            (finalize (list 5) 'print)
            (gc-step)
            (vset v 4 (cons key (vref v 3)))
            (gc-step)
            (rplaca ring (weak-car (vref v 2)))
            (list (reference v 4)))
          """);

  @Test
  void everySentenceIsAboutALineThatStillExists() {
    assertThat(new Phrasebook().misfits()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aSceneOfEverythingIsToldInFull(CollectorKind collector) throws IOException {
    check(Replays.record(EVERYTHING, collector, null));
  }

  @ParameterizedTest
  @EnumSource
  void everyMarkerIsToldInFull(MarkerKind marker) throws IOException {
    for (CollectorKind collector : CollectorKind.values()) {
      boolean isAHeapsDefault =
          collector == CollectorKind.MORRIS || collector == CollectorKind.FUSUMA;
      if (collector.marks() && (TestScope.LONG || isAHeapsDefault)) {
        check(Replays.record(EVERYTHING, collector, marker));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theGalleryIsToldInFull(Gallery shipped) throws IOException {
    Scene scene = Replays.scene(shipped);
    for (CollectorKind collector :
        TestScope.LONG ? List.of(CollectorKind.values()) : List.of(shipped.collector())) {
      check(Replays.record(scene, collector, null));
    }
  }

  private static void check(Replay replay) throws IOException {
    String name = replay.heading().collector();
    assertThat(replay.recording().fault()).as(name).isNull();
    assertThat(replay.recording().events()).as(name).isNotEmpty();
    Replays.applyTrace(Replays.trace(replay));
    Storyteller teller = replay.storyteller();
    Story story = teller.tell();
    assertThat(teller.unexplainedLines()).as("lines of %s without a sentence", name).isEmpty();
    assertThat(Replays.sentences(story)).as(name).allMatch(text -> text.matches("[A-Z][^{}]*\\."));
    assertThat(story.chapters()).as(name).allMatch(chapter -> !chapter.explanation().isEmpty());
    assertThat(story.chapters().get(0).explanation()).isNotEqualTo(replay.heading().description());
    checkThatEveryMoveWasSeen(story);
    checkTheLastPicture(story, replay.recording().lastWords());
  }

  /** The census at a pause's end would put right what the sentences had got wrong, unnoticed. */
  private static void checkThatEveryMoveWasSeen(Story story) {
    Map<Integer, Integer> addresses = new HashMap<>();
    for (Story.Step step : story.steps()) {
      boolean endsPause = story.chapters().get(step.chapter()).name().equals(Story.Chapter.RESULT);
      for (Story.ObjectView object : step.objects()) {
        Integer before = addresses.put(object.number(), object.address());
        if (endsPause) {
          assertThat(object.address()).as("%s: %s", story.heading(), object).isEqualTo(before);
        }
      }
    }
  }

  private static void checkTheLastPicture(Story story, int[] heap) {
    Map<Integer, Story.WordView> words = new HashMap<>();
    story.steps().forEach(step -> step.words().forEach(word -> words.put(word.place(), word)));
    for (Story.WordView word : words.values()) {
      assertThat(word.form())
          .as("%s", word)
          .isIn("empty", "header", "raw", "value", "pointer", "free");
      if (word.place() >= 0) {
        assertThat(word.word()).isEqualTo(heap[word.place()]);
      }
    }
  }
}
