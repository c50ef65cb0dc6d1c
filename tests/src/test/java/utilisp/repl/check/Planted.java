package utilisp.repl.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import utilisp.repl.Call;

/**
 * Files in one text, each after a line {@code --- name}. A line that ends in {@code ;! words} must
 * get a finding with those words, and no other line may get any.
 */
record Planted(Path folder, String text) {
  private static final String MARK = ";! ";

  void verify(String... arguments) throws IOException {
    List<String> expected = write();
    List<String> command = new ArrayList<>(List.of("check"));
    command.addAll(arguments.length == 0 ? List.of("main.l") : List.of(arguments));
    Call call = Call.in(folder, command.toArray(String[]::new));
    List<String> surplus = new ArrayList<>(call.out().lines().toList());
    List<String> missed = new ArrayList<>();
    for (String pattern : expected) {
      if (!surplus.removeIf(line -> line.matches(pattern))) {
        missed.add(pattern);
      }
    }
    assertThat(call.err()).isEmpty();
    assertThat(surplus).as("false alarms; and missed: %s", missed).isEmpty();
    assertThat(missed).as("missed").isEmpty();
    assertThat(call.status()).isEqualTo(expected.isEmpty() ? 0 : 1);
  }

  /** Returns a pattern for each finding. */
  private List<String> write() throws IOException {
    List<String> expected = new ArrayList<>();
    for (String part : (text.startsWith("---") ? text : "--- main.l\n" + text).split("(?m)^--- ")) {
      List<String> lines = part.lines().toList();
      if (lines.isEmpty()) {
        continue;
      }
      StringBuilder content = new StringBuilder();
      for (int number = 1; number < lines.size(); number++) {
        String[] halves = lines.get(number).split(MARK);
        content.append(halves[0]).append('\n');
        if (halves.length > 1) {
          expected.add(lines.get(0) + ":" + number + ":\\d+: .*" + Pattern.quote(halves[1]) + ".*");
        }
      }
      Path file = folder.resolve(lines.get(0));
      Files.createDirectories(file.getParent());
      Files.writeString(file, content);
    }
    return expected;
  }
}
