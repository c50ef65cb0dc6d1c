package utilisp.repl.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import utilisp.core.check.Analysis;
import utilisp.core.check.Checker;
import utilisp.core.check.Definition;
import utilisp.core.check.Finding;
import utilisp.core.check.SourceFile;
import utilisp.core.check.SourceFiles;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/** Damages our own programs at random, as typing does. */
class DamageTest {
  private static final List<String> PROGRAMS =
      List.of(
          "lib/system/use.l",
          "lib/examples/prolog.l",
          "lib/examples/infix.l",
          "lib/common.l",
          "tests/bench/rewrite.l");

  private static final int ROUNDS = TestScope.LONG ? 500 : 20;

  @TempDir Path folder;
  private final Random random = new Random(15);

  private List<Finding> check(String text) {
    SourceFiles files = new SourceFiles(new Host(System.in, System.out, System.err));
    SourceFile file = files.setUnsaved(folder.resolve("damaged.l"), text);
    Analysis analysis =
        new Checker(files, CollectorKind.CHENEY::newHeap).check(List.of(file), false);
    analysis.visible(file, 1 + random.nextInt(50)).forEach(Definition::nameSpan);
    return analysis.findings();
  }

  /** Without comments, in which damage does none. */
  private String program() throws IOException {
    Path path = Path.of("..", PROGRAMS.get(random.nextInt(PROGRAMS.size())));
    return Files.readString(path).replaceAll("(?m)(^| );.*", "");
  }

  @Test
  void aParenthesisAtTheEndOfALineIsFoundAndMostlyAloneOnThatLine() throws IOException {
    int exact = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String text = program();
      List<Integer> ends =
          Pattern.compile("\\)\n").matcher(text).results().map(end -> end.start()).toList();
      int at = ends.get(random.nextInt(ends.size()));
      String damaged =
          text.substring(0, at) + (round % 2 == 0 ? "" : "))") + text.substring(at + 1);
      long line = text.substring(0, at + 1).lines().count();
      List<Finding> findings = check(damaged);
      assertThat(findings)
          .as("line %d of %s", line, damaged)
          .anyMatch(finding -> finding.message().contains("unbalanced"));
      exact += findings.size() == 1 && findings.get(0).span().line() == line ? 1 : 0;
    }
    assertThat(exact).isGreaterThanOrEqualTo(ROUNDS * 9 / 10);
  }

  @Test
  void anyDamageGivesFindingsWithinTheText() throws IOException {
    String[] pieces = {
      "(", ")", "\"", "'", "`", ",", ",@", "#", " . ", "/", "\n(", "nil", "漢", ";", "#x", " "
    };
    int found = 0;
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder text = new StringBuilder(program());
      for (int edits = 1 + random.nextInt(8); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(12), pieces[random.nextInt(pieces.length)]);
      }
      text.setLength(random.nextBoolean() ? text.length() : random.nextInt(text.length()));
      for (Finding finding : check(text.toString())) {
        assertThat(finding.span().line()).isBetween(1, (int) text.toString().lines().count());
        assertThat(finding.toString()).hasLineCount(1);
        found++;
      }
    }
    assertThat(found).isGreaterThan(ROUNDS / 2);
  }
}
