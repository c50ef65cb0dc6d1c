package utilisp.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;
import utilisp.repl.Call;
import utilisp.repl.replay.Gallery;
import utilisp.repl.replay.Replays;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.view.Page;

/** The replay, the report and the sweep, in one real browser. */
@EnabledIf("utilisp.browser.Browser#testsShouldRun")
class WebPagesTest {
  /** It can be a file's name too. */
  private static final String HOSTILE = "<img src=x onerror=document.title=1>&amp;<!--<script>";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = Browser.start();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.complaints()).isEmpty();
  }

  private Story open(Story story, String fragment) throws IOException {
    Path page = Files.createTempFile(folder, "replay", ".html");
    browser.open(Files.writeString(page, Page.of(story)), fragment);
    return story;
  }

  private static void assertShows(Story story, int step) {
    assertThat(browser.text("#link"))
        .isEqualTo("step " + step + " of " + (story.steps().size() - 1));
    assertThat(browser.text("#sentence")).isEqualTo(story.steps().get(step).plainSentence());
  }

  @Test
  void theReplayStepsByKeysButtonsSliderAndLink() throws IOException {
    Story story = open(Replays.story(Gallery.CYCLE), "#step=5");
    assertShows(story, 5);
    Object pictureAtFive = browser.run("return document.querySelector('#memory').innerHTML");
    assertThat(browser.count("#memory .word.reversed")).isEqualTo(2);
    assertThat(browser.count("#graph .arrow.reversed")).isEqualTo(1);
    assertThat(browser.text("#source .current")).contains("cells[cell] = pointer(path)");

    browser.press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ARROW_LEFT);
    assertShows(story, 6);
    assertThat(browser.address()).endsWith("#step=6");
    browser.find("#back").click();
    assertThat(browser.run("return document.querySelector('#memory').innerHTML"))
        .isEqualTo(pictureAtFive);

    browser.press(Keys.END, Keys.ARROW_RIGHT);
    assertShows(story, story.steps().size() - 1);
    assertThat(browser.count("#memory .special")).isZero();
    browser.press(Keys.HOME, Keys.ARROW_DOWN, Keys.ARROW_DOWN);
    assertThat(browser.text("#chapters [aria-current] span")).isEqualTo("find settled");
    browser.find("#chapter-5").click();
    assertShows(story, story.chapters().get(5).firstStep());
    assertThat(browser.count("#memory .word.link, #memory .word.displaced")).isEqualTo(2);
    browser.find("#slider").click();
    assertThat(Integer.parseInt(browser.find("#slider").getDomProperty("value"))).isBetween(14, 18);
  }

  @Test
  void theReplayPlaysToItsEndAndShowsAWordsBits() throws IOException {
    Story story = Replays.story(Gallery.CYCLE);
    int last = story.steps().size() - 1;
    open(story, "#step=" + (last - 3));
    browser.run("window.setTimeout = action => action()");
    browser.press(Keys.SPACE);
    assertShows(story, last);

    browser.press(Keys.HOME, Keys.ARROW_RIGHT);
    browser.find("#memory [data-place='244']").click();
    assertThat(browser.text("#inspector"))
        .containsSubsequence(
            "Word 244, car of A", "a pointer to F", "address 254", "1stop", "1mark");
    browser.press(Keys.ESCAPE);
    assertThat(browser.find("#inspector").isDisplayed()).isFalse();
  }

  @Test
  void everyStepCanBeDrawnAndThePageFitsAPhone() throws IOException {
    List<Gallery> scenes = TestScope.LONG ? List.of(Gallery.values()) : List.of(Gallery.EPHEMERONS);
    for (Gallery scene : scenes) {
      open(Replays.story(scene), "");
      String walk =
          """
          return story.steps.map((step, number) => {
            show(number);
            return /NaN|undefined/.test(document.querySelector("main").innerHTML);
          }).indexOf(true)
          """;
      assertThat(browser.run(walk))
          .as("the first step of %s that is drawn wrongly", scene)
          .isEqualTo(-1L);
    }
    browser.resize(500, 800);
    assertThat(browser.run("layOut(0); return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    browser.resize(1366, 900);
  }

  @Test
  void noTextIsCutOffOrWrittenOverAnother() throws IOException {
    open(Replays.story(Gallery.REMEMBERED_SET), "");
    String walk =
        """
        const overlap = (a, b) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        return story.steps.map((step, number) => {
          show(number);
          const source = document.querySelector("#source");
          const names = [...document.querySelectorAll("#memory .area text")]
            .map(name => name.getBoundingClientRect());
          return source.scrollWidth > source.clientWidth
            || names.some(a => names.some(b => a !== b && overlap(a, b)));
        }).indexOf(true)
        """;
    assertThat(browser.run(walk)).as("the first step that cannot be read").isEqualTo(-1L);
    assertThat(browser.text("#legend")).contains("scavenges survived", "words left out");
  }

  @Test
  void weakPointersAndLinesAreDrawnAndExplained() throws IOException {
    open(Replays.story(Gallery.EPHEMERONS), "");
    assertThat(browser.count("#graph .arrow.weak")).isEqualTo(3);
    assertThat(browser.text("#legend")).contains("weak").doesNotContain("lines");
    open(Replays.story(Gallery.EVACUATION), "");
    assertThat(browser.text("#memory")).contains("BLOCK 0", "BLOCK 1", "BLOCK 2");
    assertThat(browser.count("#memory .lined line")).isGreaterThan(browser.count("#memory .lined"));
    assertThat(browser.text("#legend")).contains("lines").doesNotContain("weak");
  }

  @Test
  void aScenesTextStaysText() throws IOException {
    String text = "</script>@STORY@" + HOSTILE;
    String program =
        "; %s\n(let ((<b> (list \"<i>\" \"%s\"))) (gc) <b>)"
            .formatted(text, text.replace("/", "//"));
    open(Replays.record(Replays.scene(text, program), CollectorKind.CHENEY, null).story(), "");
    assertThat(browser.text("#subtitle")).startsWith(text);
    assertThat(browser.text("#source")).contains(text);
    assertThat(browser.text("#memory")).contains("<b>", "<i>");
    browser.press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, "b");
    assertThat(browser.text("#sentence")).startsWith("The root <b> now points");
    assertThat(browser.count("img, main i:not(#lists i)")).isZero();
  }

  @Test
  void theReportDrawsItsChartsAndKeepsTheCommandLineAsText() {
    Call call = Call.in(folder, "--gc-report", "report.html", "-e", "(progn (gc) (gc))", HOSTILE);
    assertThat(call.status()).as(call.err()).isZero();
    browser.open(folder.resolve("report.html"), "");
    assertThat(browser.count("#use *")).isPositive();
    assertThat(browser.count("#pauses *")).isPositive();
    assertThat(browser.count("#pictures *")).isPositive();
    assertThat(browser.text("body")).contains(HOSTILE);
    assertThat(browser.count("img")).isZero();
  }

  @Test
  void theSweepDrawsItsChartsAndHidesACollectorAtAClick() throws IOException {
    String file = HOSTILE + ".l";
    Files.writeString(folder.resolve(file), "(gc)");
    Call call =
        Call.in(folder, "gc-compare", "--sweep", "--gc", "morris", "--html", "sweep.html", file);
    assertThat(call.status()).as(call.err()).isZero();
    browser.open(folder.resolve("sweep.html"), "");
    assertThat(browser.count("#charts svg")).isEqualTo(4);
    assertThat(browser.text("body")).contains(HOSTILE);
    browser.find("#logarithmic").click();
    browser.find("#legend button").click();
    assertThat(browser.find("#legend button").getDomAttribute("aria-pressed")).isEqualTo("false");
    assertThat(browser.count("img")).isZero();
  }
}
