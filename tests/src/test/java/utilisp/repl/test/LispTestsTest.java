package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;
import utilisp.repl.Call;

/** Runs the project's test programs on every collector. */
class LispTestsTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));
  private static final String PROPERTIES = "properties.l";
  private static final int STRESS = TestScope.LONG ? 1 : 37;

  /** The properties allocate as much as all the other programs together. */
  private static final int PROPERTIES_STRESS = TestScope.LONG ? 3 : 499;

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void passPlain(CollectorKind kind) {
    assertThat(run(kind, List.of("--no-jit", "tests"))).contains("weakness.l", PROPERTIES);
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void passUnderStress(CollectorKind kind) {
    for (String file : TestFiles.under(List.of(), ROOT)) {
      int period = file.endsWith(PROPERTIES) ? PROPERTIES_STRESS : STRESS;
      run(kind, List.of("--gc-verify", "--gc-stress=" + period, file));
    }
  }

  /** Requires that all pass, and returns the output. */
  private static String run(CollectorKind kind, List<String> rest) {
    List<String> arguments = new ArrayList<>(List.of("test", "--heap-size=256k", "--seed=1"));
    arguments.addAll(List.of("--heap", kind.heapName(), "--gc", kind.collectorName()));
    arguments.addAll(rest);
    Call call = Call.in(ROOT, arguments.toArray(String[]::new));
    assertThat(call.out() + call.err()).doesNotContain("warning").endsWith(" passed, 0 failed\n");
    assertThat(call.status()).isZero();
    return call.out();
  }
}
