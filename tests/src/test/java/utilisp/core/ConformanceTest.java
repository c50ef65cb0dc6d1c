package utilisp.core;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.gc.CollectorKind;

/**
 * Runs on every collector the cases recorded from UtiLisp/C 1.14, in {@code tests/conformance}, and
 * those for the rest of the language, in {@code tests/cases}.
 */
class ConformanceTest {
  /** A prime, so that the collections do not fall in step with a loop. */
  private static final int THINNED_STRESS = 31;

  static Stream<Arguments> filesOnCollectors() throws IOException {
    return Stream.concat(CaseFile.in("conformance").stream(), CaseFile.in("cases").stream())
        .filter(file -> !file.toString().endsWith("compile.l"))
        .flatMap(file -> Stream.of(CollectorKind.values()).map(kind -> Arguments.of(file, kind)));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("filesOnCollectors")
  void plain(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      file.check(lisp);
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("filesOnCollectors")
  void underStress(CaseFile file, CollectorKind kind) {
    boolean full = kind == CollectorKind.MORRIS || Boolean.getBoolean("utilisp.long");
    try (TestLisp lisp = TestLisp.stressed(kind, full ? 1 : THINNED_STRESS)) {
      file.check(lisp);
    }
  }
}
