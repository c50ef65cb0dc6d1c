package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;
import utilisp.repl.Call;

/** Runs the project's test programs, spread over the collectors. */
class LispTestsTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));
  private static final String PROPERTIES = "properties.l";
  private static final int STRESS = TestScope.LONG ? 1 : 37;

  /** The properties allocate as much as all the other programs together. */
  private static final int PROPERTIES_STRESS = TestScope.LONG ? 3 : 499;

  /** The programs take the collectors in rotation, until each of both has had a turn. */
  static Stream<Arguments> programs() {
    List<String> files = TestFiles.under(List.of(), ROOT);
    assertThat(files).anyMatch(file -> file.endsWith(PROPERTIES));
    int turns =
        TestScope.isFullCross()
            ? files.size()
            : Math.max(files.size(), CollectorKind.values().length);
    return IntStream.range(0, turns)
        .boxed()
        .flatMap(turn ->
            TestScope.spread(turn).stream()
                .map(kind -> Arguments.of(kind, files.get(turn % files.size()))));
  }

  @ParameterizedTest
  @MethodSource("programs")
  void passPlain(CollectorKind kind, String file) {
    assertAllPass(kind, "--no-jit", file);
  }

  @ParameterizedTest
  @MethodSource("programs")
  void passUnderStress(CollectorKind kind, String file) {
    int period = file.endsWith(PROPERTIES) ? PROPERTIES_STRESS : STRESS;
    assertAllPass(kind, "--gc-verify", "--gc-stress=" + period, file);
  }

  private static void assertAllPass(CollectorKind kind, String... rest) {
    List<String> arguments = new ArrayList<>(List.of("test", "--heap-size=256k", "--seed=1"));
    arguments.addAll(List.of("--heap", kind.heapName(), "--gc", kind.collectorName()));
    arguments.addAll(List.of(rest));
    Call call = Call.in(ROOT, arguments.toArray(String[]::new));
    assertThat(call.out() + call.err()).doesNotContain("warning").endsWith(" passed, 0 failed\n");
    assertThat(call.status()).isZero();
  }
}
