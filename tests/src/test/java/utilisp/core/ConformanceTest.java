package utilisp.core;

import java.io.IOException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;

/**
 * Runs on every collector the cases recorded from UtiLisp/C 1.14, in {@code tests/conformance}, and
 * those for the rest of the language, in {@code tests/cases}. The long profile thins nothing out.
 */
class ConformanceTest {
  private static final boolean LONG = Boolean.getBoolean("utilisp.long");

  /**
   * For compiled code, collectors differ by their heap and their barrier: these are one of each.
   */
  private static final Set<CollectorKind> SAMPLE =
      Set.of(CollectorKind.MORRIS, CollectorKind.BAKER, CollectorKind.GENERATIONAL);

  static Stream<Arguments> onEveryCollector() throws IOException {
    return Stream.concat(CaseFile.in("conformance").stream(), CaseFile.in("cases").stream())
        .flatMap(file -> Stream.of(CollectorKind.values()).map(kind -> Arguments.of(file, kind)));
  }

  static Stream<Arguments> onASample() throws IOException {
    return onEveryCollector().filter(pair -> LONG || SAMPLE.contains(pair.get()[1]));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("onEveryCollector")
  void plain(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      file.check(lisp);
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("onEveryCollector")
  void underStress(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = stressed(kind, LONG || kind == CollectorKind.MORRIS)) {
      file.check(lisp);
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("onASample")
  void allHotUnderStress(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = stressed(kind, LONG)) {
      Jit.install(lisp.vm(), 0);
      file.check(lisp);
    }
  }

  private static TestLisp stressed(CollectorKind kind, boolean fully) {
    TestLisp lisp = TestLisp.stressed(kind);
    if (!fully) {
      ThinnedStress.install(lisp.vm());
    }
    return lisp;
  }
}
