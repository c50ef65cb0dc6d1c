package utilisp.core.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/** Compiled code must print what the interpreter prints, errors and backtraces included. */
class RandomProgramTest {
  private static final int CASES =
      Integer.getInteger("utilisp.cases", Boolean.getBoolean("utilisp.long") ? 3000 : 24);
  private static final int FIRST_SEED = Integer.getInteger("utilisp.seed", 1);
  private static final int STRESSED_ONE_IN = 5;
  private static final int STRESS_PERIOD = 31;

  @Test
  void hotCodeMeansWhatTheInterpreterMeans() {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
      RandomProgram program = new RandomProgram(seed, false);
      String definitions = program.definitions();
      String calls = program.calls();
      TestLisp hot = subject(seed);
      Jit.install(hot.vm(), seed % 4);
      assertThat(run(hot, definitions, calls))
          .as("seed %d:%n%s%s", seed, definitions, calls)
          .isEqualTo(run(TestLisp.plain(), definitions, calls));
    }
  }

  @Test
  void compileKeepsTheMeaningOfProgramsThatDeclareTheirSpecials() {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
      RandomProgram program = new RandomProgram(seed, true);
      String definitions = program.definitions();
      String calls = program.calls();
      String compile = "(compile helper down wide f0 f1 f2 f3 f4 f5)";
      assertThat(run(subject(seed), definitions + compile, calls))
          .as("seed %d:%n%s%s", seed, definitions, calls)
          .isEqualTo(run(TestLisp.plain(), definitions, calls));
    }
  }

  private static TestLisp subject(int seed) {
    CollectorKind kind = TestScope.any(new Random(seed * 7919L));
    return seed % STRESSED_ONE_IN == 0
        ? TestLisp.stressed(kind, STRESS_PERIOD)
        : TestLisp.plain(kind);
  }

  private static String run(TestLisp lisp, String first, String then) {
    try (lisp) {
      assertThat(lisp.eval(first + " 'defined")).isEqualTo("defined");
      assertThat(lisp.eval(then + " 'done")).isEqualTo("done");
      return lisp.output();
    }
  }
}
