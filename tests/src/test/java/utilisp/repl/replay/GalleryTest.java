package utilisp.repl.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import utilisp.repl.replay.story.Story;

/** Each scene shows what it was written to show. */
class GalleryTest {
  private static String told(Gallery scene) {
    return String.join("\n", Replays.sentences(Replays.story(scene)));
  }

  @Test
  void aCycleIsMarkedByReversalAndThreaded() {
    assertThat(told(Gallery.CYCLE))
        .containsSubsequence(
            "The roots lead to A, C, D and F. The collector has yet to find out that B and E are",
            "turns the cdr of C round: it now points back to A.",
            "The cdr of D points to A, which is marked already.",
            "climbs back to C, and turns the cdr of C forward again, to D.",
            "The car of A points to F, which is marked already.",
            "The cdr of A points to C, whose new address is not known yet. So it is threaded",
            "C will be at 250. Its chain leads to the cdr of A",
            "slides up from 244 to 248",
            "It has freed B and E: 4 words.");
  }

  @Test
  void aReferenceKeepsItsVectorAndFollowsIt() {
    assertThat(told(Gallery.REFERENCE))
        .containsSubsequence(
            "B was entered by a reference", "points to slot 1 of B", "B slides down");
  }

  @Test
  void eachOfTheEightPassesHasWork() {
    List<Story.Chapter> passes =
        Replays.story(Gallery.EIGHT_PASSES).chapters().stream()
            .filter(chapter -> chapter.name().matches("[1-8] .*"))
            .toList();
    assertThat(passes).hasSize(8).allMatch(pass -> pass.stepCount() > 0);
  }

  @Test
  void objectsSlideDownAndTheirHiddenClassesUp() {
    assertThat(told(Gallery.HIDDEN_CLASSES))
        .containsSubsequence(
            "The layout of C points to D",
            "C holds its new address, so it slides down",
            "D is a meta-object, so it slides up");
  }

  @Test
  void garbageIsFoundOnceThoughEveryScanCrossesIt() {
    assertThat(told(Gallery.THREADING)).containsOnlyOnce("A is unmarked, and so dead.");
  }

  @Test
  void oneEphemeronIsWokenAndOneBreaks() {
    assertThat(told(Gallery.EPHEMERONS))
        .containsSubsequence(
            "F must wait",
            "reaches B, for which F is waiting",
            "The key of F, B, is alive",
            "G has waited in vain");
  }

  @Test
  void theBarriersActBetweenThePauses() {
    assertThat(told(Gallery.READ_BARRIER))
        .contains("The program reads the cdr of C, which points into from-space");
    assertThat(told(Gallery.SNAPSHOT))
        .containsSubsequence(
            "The write barrier marks B",
            "stores nil in the cdr of C",
            "passed D and found no mark");
    assertThat(told(Gallery.REMEMBERED_SET))
        .containsSubsequence(
            "stores C in the cdr of A",
            "puts the cdr of A in the remembered set",
            "The remembered set names the cdr of A",
            "It has freed B");
  }

  @Test
  void countingFreesAListButNotACycle() {
    assertThat(told(Gallery.COUNTED_CYCLE))
        .containsSubsequence(
            "It has freed B and C: 6 words. D and E are garbage, but stay.",
            "It has freed D and E");
  }

  @Test
  void immixHasItsBlocksFromTheFirstStep() {
    assertThat(Replays.story(Gallery.EVACUATION).steps().get(0).areas())
        .startsWith(new Story.Area("block 0", 16, 32, 8), new Story.Area("block 1", 32, 64, 8));
  }

  @Test
  void theSecondTraceEvacuates() {
    assertThat(told(Gallery.EVACUATION))
        .containsSubsequence(
            "A line is 8 words here, and a block 4 lines.",
            "Block 0 was left fragmented",
            "D lies in a block that is being evacuated",
            "A lies in a block that is being evacuated")
        .doesNotContain("G lies in a block");
  }
}
