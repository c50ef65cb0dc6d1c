package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.repl.Call;

/** Runs the project's test programs on every collector. */
class LispTestsTest {
  private static final Path ROOT = Path.of(System.getProperty("utilisp.root"));
  private static final int STRESS = Boolean.getBoolean("utilisp.long") ? 1 : 37;

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void passPlain(CollectorKind kind) {
    assertPasses(kind, "--no-jit");
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void passUnderStress(CollectorKind kind) {
    assertPasses(kind, "--gc-stress=" + STRESS);
  }

  private static void assertPasses(CollectorKind kind, String mode) {
    Call call =
        Call.in(
            ROOT,
            "test",
            "--heap",
            kind.heapName(),
            "--gc",
            kind.collectorName(),
            "--heap-size=256k",
            "--gc-verify",
            "--seed=1",
            mode,
            "tests");
    assertThat(call.out() + call.err()).contains("weakness.l").endsWith(" passed, 0 failed\n");
    assertThat(call.status()).isZero();
  }
}
