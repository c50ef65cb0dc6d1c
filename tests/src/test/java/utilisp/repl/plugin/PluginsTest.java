package utilisp.repl.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.CollectorPlan;
import utilisp.gc.TestScope;
import utilisp.gc.collector.plugin.PluginPlan;
import utilisp.gc.fuzz.Fuzzer;
import utilisp.repl.Call;

class PluginsTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));
  private static final Path EXAMPLES = ROOT.resolve("lisp-gc/examples");
  private static final Path TUTORIAL_EXAMPLE = EXAMPLES.resolve("BitmapCompactor.java");

  /** Holds examples.jar, so that most tests need not compile. */
  @TempDir static Path folder;

  @BeforeAll
  static void packExamples() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES);
        ZipOutputStream jar =
            new ZipOutputStream(Files.newOutputStream(folder.resolve("examples.jar")))) {
      List<CollectorPlan> all = Plugins.addTo(files.map(Path::toString).toList(), folder);
      for (CollectorPlan plan : all.subList(CollectorKind.values().length, all.size())) {
        for (Map.Entry<String, byte[]> file : ((PluginPlan) plan).classFiles().entrySet()) {
          jar.putNextEntry(new ZipEntry(file.getKey() + ".class"));
          jar.write(file.getValue());
        }
      }
    }
  }

  private static Call withExamples(String... arguments) {
    List<String> all = new ArrayList<>(List.of("--gc-plugin", "examples.jar"));
    all.addAll(List.of(arguments));
    return Call.in(folder, all.toArray(String[]::new));
  }

  /** Writes the tutorial's example with one change, as Changed.java. */
  private static void change(String from, String to) throws IOException {
    String text = Files.readString(TUTORIAL_EXAMPLE);
    assertThat(text).contains(from);
    Files.writeString(folder.resolve("Changed.java"), text.replace(from, to));
  }

  private static long lineOf(String fragment) throws IOException {
    String text = Files.readString(folder.resolve("Changed.java"));
    return text.substring(0, text.indexOf(fragment) + 1).lines().count();
  }

  @Test
  void eachExampleAddsARow() {
    assertThat(withExamples("--list-gc").out().lines().skip(CollectorKind.values().length))
        .map(row -> row.split(" +", -1)[1])
        .containsExactly("bitmap", "depth-first", "dijkstra");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bitmap", "depth-first", "dijkstra"})
  void exampleAgreesWithTheModel(String name) {
    CollectorPlan plan =
        Plugins.addTo(List.of("examples.jar"), folder).stream()
            .filter(each -> each.collectorName().equals(name))
            .findFirst()
            .orElseThrow();
    new Fuzzer(plan, null)
        .run(1, TestScope.LONG ? 300 : 3)
        .ifPresent(failure -> fail(failure.report()));
  }

  @Test
  void aSessionMovesFromOnePluginToAnother() {
    String program =
        """
        (progn (defun up (n) (cond ((zerop n) nil) (t (cons n (up (1- n))))))
               (setq w (weak-cons (list 1) (up 300)))
               (gc-use 'dijkstra) nil)
        (progn (gc-stress 50) (up 300) (gc) (list (gc-name) (length (weak-cdr w)) (weak-car w)))
        """;
    assertThat(withExamples("--gc", "depth-first", "--gc-verify", "-e", program).out())
        .endsWith("((fusuma dijkstra) 300 nil)\n");
  }

  @Test
  void aCompileErrorIsShownWithItsLine() throws IOException {
    change("live.clear();", "utilisp.gc.Word.fixnum(1);");
    Call call = Call.in(folder, "--gc-plugin", "Changed.java", "--list-gc");
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err())
        .contains(
            "Changed.java:" + lineOf("utilisp.gc.Word") + ": ",
            "    utilisp.gc.Word.fixnum(1);\n              ^");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "heap.free(to, object); | '' | move was given the address | heap.move(",
        "updateObjects(false) | updateObjects(true) + updateObjects(false) | cannot be found | heap.forEachSlot(",
      })
  void theFuzzerNamesABrokenRuleAndItsLine(String from, String to, String problem, String line)
      throws IOException {
    change(from, to);
    Call call =
        Call.in(folder, "gc-fuzz", "--gc-plugin", "Changed.java", "--gc", "bitmap", "--seed", "1");
    assertThat(call.status()).isNotZero();
    assertThat(call.err()).contains("shrinking");
    assertThat(call.out())
        .contains(
            "the collector bitmap failed: ",
            problem,
            "Changed.java:" + lineOf(line),
            "\n  (setq r",
            "gc-fuzz --gc-plugin Changed.java --heap fusuma --gc bitmap");
  }

  /** Unrefused, each of these would give wrong results, or fail far from its cause. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "free += words; | collect(); free += words; | passEnded was called outside a pause",
        "free += words; | heap.traceWeak(x -> true, x -> x); free += words; | traceWeak was called outside a pause",
        "live.clear(); | if (free > 0) throw new Error(\"unfinished\"); | java.lang.Error: unfinished",
        "\"mark\" | null | the name of a pass",
        "free += words; | heap.free(free, free + words); free += words; | free was called outside a pause",
        "return object; | return 0; | traceWeak returned 0 in place of the object's address",
        "heap.forEachSlot( | heap.scan( | collect called scan after traceWeak",
        "markFrom(heap.target(root)) | heap.sizeOf(root < 0 ? root : -1) | may be a root's slot",
      })
  void anOrdinaryRunNamesABrokenRule(String from, String to, String problem) throws IOException {
    change(from, to);
    String program = "(progn (setq w (weak-cons nil (list 1))) (gc))";
    Call call = Call.in(folder, "--gc-plugin", "Changed.java", "--gc", "bitmap", "-e", program);
    assertThat(call.status()).isEqualTo(70);
    assertThat(call.err()).contains("the collector bitmap failed: ", problem);
  }

  @Test
  void theFuzzerSaysThatAnAllocationWasRefusedWithRoomToSpare() throws IOException {
    change("words > heap.end() - free", "words > 64 || words > heap.end() - free");
    Call call =
        Call.in(folder, "gc-fuzz", "--gc-plugin", "Changed.java", "--gc", "bitmap", "--seed", "1");
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out())
        .containsPattern("seed \\d+: no room in the heap for \\d+ bytes, though only \\d+ of its");
  }

  @Test
  void whatIsNoPluginIsRefused() throws IOException {
    Files.writeString(folder.resolve("Empty.java"), "class Empty {}");
    Files.writeString(folder.resolve("notes.txt"), "no jar");
    Files.copy(folder.resolve("examples.jar"), folder.resolve("again.jar"));
    Map.of(
            "Empty.java",
            "@CollectorInfo",
            "notes.txt",
            "neither a .java file nor a jar",
            "Missing.java",
            "such file",
            "Missing.jar",
            "such file",
            "again.jar",
            "named 'bitmap' already")
        .forEach((file, problem) -> {
          Call call = withExamples("--gc-plugin", file, "-e", "1");
          assertThat(call.status()).isEqualTo(2);
          assertThat(call.err()).contains("cannot use the plug-in " + file, problem);
        });
  }

  /** The blocks of the tutorial's steps, one after another, are the example. */
  @Test
  void theTutorialBuildsItsExample() throws IOException {
    String page = Files.readString(ROOT.resolve("docs/adding-a-collector.md"));
    Matcher blocks =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(page.substring(0, page.indexOf("## The interface")));
    StringBuilder built = new StringBuilder();
    while (blocks.find()) {
      built.append(blocks.group(1));
    }
    assertThat(built).isEqualToIgnoringWhitespace(Files.readString(TUTORIAL_EXAMPLE));
  }
}
