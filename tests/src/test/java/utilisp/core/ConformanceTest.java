package utilisp.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/**
 * Runs the cases recorded from UtiLisp/C 1.14, in {@code tests/conformance}, and those for the rest
 * of the language, in {@code tests/cases}. Every file meets every collector under thinned stress;
 * the other runs are spread over the collectors, and the long profile crosses them all.
 */
@Execution(ExecutionMode.CONCURRENT) // In the long profile, where it outlasts all other classes.
class ConformanceTest {
  /** So many allocations of each case collect, under dense stress. */
  private static final int DENSE_ALLOCATIONS = 20;

  /** Each collector adds its number, so that together they meet most of a case's allocations. */
  private static final int LEAST_PERIOD = 7;

  private static List<CaseFile> files() throws IOException {
    String chosen = System.getProperty("utilisp.cases", "");
    return chosen.isEmpty()
        ? Stream.concat(CaseFile.in("conformance").stream(), CaseFile.in("cases").stream()).toList()
        : List.of(CaseFile.at(chosen));
  }

  static Stream<Arguments> onEveryCollector() throws IOException {
    return files().stream()
        .flatMap(file -> Stream.of(CollectorKind.values()).map(kind -> Arguments.of(file, kind)));
  }

  static List<Arguments> spread() throws IOException {
    List<Arguments> runs = new ArrayList<>();
    List<CaseFile> files = files();
    for (int i = 0; i < files.size(); i++) {
      for (CollectorKind kind : TestScope.spread(i)) {
        runs.add(Arguments.of(files.get(i), kind));
      }
    }
    return runs;
  }

  /** Under stress, {@code morris} moves every object at every allocation. */
  static Stream<Arguments> onMorris() throws IOException {
    return onEveryCollector()
        .filter(run -> TestScope.isFullCross() || run.get()[1] == CollectorKind.MORRIS);
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("spread")
  void plain(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      file.check(lisp);
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("onMorris")
  void underDenseStress(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressedWithCheckedWords(kind)) {
      if (TestScope.LONG) {
        file.check(lisp);
      } else {
        checkThinned(file, kind, lisp, DENSE_ALLOCATIONS);
      }
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("onEveryCollector")
  void underThinnedStress(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      checkThinned(file, kind, lisp, 1);
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("spread")
  void allHotUnderStress(CaseFile file, CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      Jit.install(lisp.vm(), 0);
      if (TestScope.LONG) {
        file.check(lisp);
      } else {
        checkThinned(file, kind, lisp, 1);
      }
    }
  }

  private static void checkThinned(CaseFile file, CollectorKind kind, TestLisp lisp, int dense) {
    ThinnedStress stress = ThinnedStress.install(lisp.vm(), dense, LEAST_PERIOD + kind.ordinal());
    file.check(lisp);
    assertThat(stress.missedCases()).as("cases that allocate but met no collection").isEmpty();
  }
}
