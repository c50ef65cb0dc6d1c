package utilisp.repl.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.repl.Call;

class ReplayCommandTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));

  /** A mark and sweep with a fault: it leaves the mark on the object at 19. */
  private static final String PLUGIN =
      """
      import utilisp.gc.plugin.*;

      // replay collector sweeper: Marks by recursion.
      // replay pass sweep: Frees all that has
      // no mark.
      @CollectorInfo(name = "sweeper", description = "a test")
      public class Sweeper extends PluginCollector {
        private int free;

        public Sweeper(PluginHeap heap) { super(heap); free = heap.start(); }

        public int allocate(int words) {
          return words > heap.end() - free ? NO_ROOM : (free += words) - words;
        }

        int mark(int object) {
          if (!heap.isMarked(object)) {
            // replay: {object}, at {number:object}, gets a flag.
            heap.setMarked(object, true);
            heap.scan(object, slot -> mark(heap.target(slot)));
          }
          return object;
        }

        public void collect() {
          heap.forEachRoot(root -> mark(heap.target(root)));
          heap.traceWeak(heap::isMarked, this::mark);
          for (int at = heap.objectFrom(0), end; at < heap.end(); at = heap.objectFrom(end)) {
            end = at + heap.sizeOf(at);
            if (!heap.isMarked(at)) heap.free(at, end);
            else if (at != 19) heap.setMarked(at, false);
          }
          heap.scanEnded("sweep", 0, "objects");
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void listsTheGalleryNameFirstAsTheManualDoes() throws IOException {
    List<String> lines = Call.in(folder, "gc-replay", "--list").out().lines().toList();
    assertThat(lines.stream().map(line -> Gallery.named(line.split(" ", 2)[0])))
        .containsExactly(Gallery.values());
    assertThat(Files.readString(ROOT.resolve("docs/gc-replay.md")))
        .contains(
            lines.stream()
                .map(line -> line.replaceFirst("(\\S+) +(\\S+) +(.*)", "| `$1` | `$2` | $3 |"))
                .toList());
  }

  @Test
  void writesAPageAndATraceWhosePassesAreThoseOfGcExplain() throws IOException {
    Files.writeString(folder.resolve("cycle"), "(defun make () (cons 0 0) (list 1 2))\n(make)");
    Call call = Call.in(folder, "gc-replay", "--html", "p.html", "--trace", "t.jsonl", "cycle");
    assertThat(call).isEqualTo(new Call(0, "", ""));
    assertThat(Files.readString(folder.resolve("p.html")))
        .contains("(defun make")
        .doesNotContainPattern("(src|href)=\"http");
    List<JsonObject> stores = Replays.applyTrace(Files.readString(folder.resolve("t.jsonl")));
    String explanation = Call.in(folder, "-e", "(gc-explain)").out();
    assertThat(stores)
        .isNotEmpty()
        .allMatch(store -> explanation.contains("\n" + store.get("pass").getAsString() + "  "));
  }

  @Test
  void aPlugInGivesItsOwnSentencesAndItsFaultEndsTheListing() throws IOException {
    Files.writeString(folder.resolve("Sweeper.java"), PLUGIN);
    Call call =
        Call.in(folder, "gc-replay", "--gc-plugin", "Sweeper.java", "--gc", "sweeper", "threading");
    assertThat(call.out())
        .containsSubsequence(
            "Marks by recursion.",
            "B, at 19, gets a flag. This is the last write to the word that goes wrong.",
            "Sweeper.java:19",
            "Frees all that has no mark.",
            "The collector frees A.",
            "The verifier rejects the header of B, last written in step 1 by Sweeper.java:19.");
    assertThat(call.err()).contains("the collector failed");
    assertThat(call.status()).isEqualTo(70);
  }

  @Test
  void aFailureOfTheFuzzerIsReplayedByTheCommandThatItPrints() throws IOException {
    Files.writeString(folder.resolve("Sweeper.java"), PLUGIN);
    String report =
        Call.in(folder, "gc-fuzz", "--gc-plugin", "Sweeper.java", "--gc", "sweeper", "--seed", "1")
            .out();
    String command = report.replaceFirst("(?s).*Watch it with: utilisp ([^\n]*).*", "$1");
    Call call = Call.in(folder, (command + " --trace t.jsonl --html p.html").split(" "));
    assertThat(call).isEqualTo(new Call(0, "", ""));
    assertThat(Replays.applyTrace(Files.readString(folder.resolve("t.jsonl")))).isNotEmpty();
    assertThat(Files.readString(folder.resolve("p.html")))
        .containsSubsequence(
            "The case runs (",
            "gets a flag. This is the last write",
            "The verifier rejects the header");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gc-replay                          | 2 | takes one scene
          gc-replay nowhere                  | 2 | no file and no scene 'nowhere'
          gc-replay fuzz:x                   | 2 | the seed that gc-fuzz printed
          gc-replay --html p.html fuzz:1     | 1 | no failure to replay
          gc-replay --gc all cycle           | 2 | one collector at a time
          gc-replay --mark stack copying     | 2 | does not apply to cheney
          gc-replay --max-heap 1m cycle      | 2 | makes its own heap
          gc-replay --html bad.l cycle       | 2 | it is a Lisp program
          gc-replay --html p.html bad.l      | 1 | bad.l:2:
          gc-replay --html p.html empty.l    | 1 | empty.l: the file has no form
          gc-replay --html p.html quits.l    | 1 | quit before its last form
          """)
  void refusesWithAReasonAndWritesNothing(String words, int status, String reason)
      throws IOException {
    Files.writeString(folder.resolve("bad.l"), "1\n(car 1)");
    Files.writeString(folder.resolve("empty.l"), "; nothing");
    Files.writeString(folder.resolve("quits.l"), "(quit)");
    Call call = Call.in(folder, words.split(" "));
    assertThat(call.err()).contains(reason);
    assertThat(call.status()).isEqualTo(status);
    assertThat(folder.resolve("p.html")).doesNotExist();
    assertThat(folder.resolve("bad.l")).hasContent("1\n(car 1)");
  }

  @Test
  void theMacroSeesTheSessionsFunctionsBindingsAndCollectorAndChangesNothing() {
    Call call =
        Call.fed(
            """
            (defun twice (x) (cons x x))
            (setq data (list 'outer) count 0)
            (let ((data (list 'inner))) (gc-replay (progn (setq count 1) (twice data))))
            (gc-replay (car 1) "p.html")
            (gc-replay (vector 2000) "p.html")
            (gc-replay)
            (list data count (plist '?))
            """,
            folder,
            "--gc",
            "lisp2");
    assertThat(call.out())
        .containsSubsequence(
            "under lisp2 on the fusuma heap", "inner", "compute locations", "((outer) 0 nil)");
    assertThat(call.err()).containsSubsequence("the form failed", "too large to draw", "gc-replay");
    assertThat(folder.resolve("p.html")).doesNotExist();
  }

  @Test
  @Timeout(value = 20, threadMode = ThreadMode.SEPARATE_THREAD)
  void theMacroLeavesOutTheCompilingOfTheSessionsFunctions() {
    String form = "(progn (defun make (x) (list x x)) (compile make) (gc-replay (make 1)))";
    assertThat(Call.in(folder, "-e", form).out()).contains("The heap holds A and B, and none");
  }

  @Test
  void theMacroReplaysThePlugInThatTheSessionHasMovedTo() throws IOException {
    Files.writeString(folder.resolve("Sweeper.java"), PLUGIN.replace("at != 19", "true"));
    Files.writeString(folder.resolve("p.l"), "(gc-use 'sweeper) (gc-replay (list 1))");
    Call call = Call.in(folder, "--gc-plugin", "Sweeper.java", "p.l");
    assertThat(call.err()).isEmpty();
    assertThat(call.out()).contains("under sweeper", "A, at 16, gets a flag.", "Sweeper.java:");
  }

  @Test
  void theMacroWritesAPageUnderStress() throws IOException {
    Call call =
        Call.in(
            folder,
            "-e",
            "(let ((a (list 1)) (b 2)) (gc-stress 1) (gc-replay (cons a b) \"p.html\"))");
    assertThat(call).isEqualTo(new Call(0, "\"p.html\"\n", ""));
    assertThat(Files.readString(folder.resolve("p.html"))).contains("(cons a b)");
  }
}
