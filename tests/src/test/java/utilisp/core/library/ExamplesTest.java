package utilisp.core.library;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;

/** Each program of {@code lib/examples} prints what {@code tests/examples} holds under its name. */
class ExamplesTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));

  static List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("lib/examples"))) {
      return files.map(MoreFiles::getNameWithoutExtension).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void printsWhatItShould(String name) throws IOException {
    try (TestLisp lisp = TestLisp.stressed(CollectorKind.MORRIS, 11)) {
      assertThat(lisp.eval("(require \"examples/" + name + "\")")).isEqualTo("t");
      assertThat(lisp.output())
          .isEqualTo(Files.readString(ROOT.resolve("tests/examples/" + name + ".txt")));
    }
  }
}
