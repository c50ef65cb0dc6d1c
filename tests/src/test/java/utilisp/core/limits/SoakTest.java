package utilisp.core.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.verify.HeapVerifier;

/** Mixed work with checked results, under stress and the verifier, in every engine. */
class SoakTest {
  private static final int ROUNDS = Boolean.getBoolean("utilisp.long") ? 56 : 4;

  /** Primes, so that collections do not fall in step with the work. */
  private static final int[] PERIODS = {97, 211, 31, 503, 7, 53, 13};

  /** From these follows the fewest collections that stress can cause in a round. */
  private static final int MOST_MEAN_OBJECT_BYTES = 32;

  /** In a round on average, since each draws the sizes of its jobs at random. */
  private static final int LEAST_OBJECTS = 200;

  private static final String FUNCTIONS =
      "expect below iota total lists numbers strings doubled objects tables shelve bury doom"
          + " streams dive errors redefine soak-round";

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void mixedWorkGivesRightResults(CollectorKind kind) throws IOException {
    String program =
        Files.readString(Path.of(System.getProperty("utilisp.root"), "tests/soak/mixed.l"));
    for (Engine engine : Engine.values()) {
      try (TestLisp lisp = engine.install(TestLisp.stressed(kind, PERIODS[0]))) {
        assertThat(lisp.eval(program + engine.prepare(FUNCTIONS) + " 'ready")).isEqualTo("ready");
        lisp.eval("(setq seed %d)".formatted(3 * kind.ordinal() + engine.ordinal()));
        long objects = 0;
        for (int round = 0; round < ROUNDS; round++) {
          objects += checkRound(lisp, PERIODS[round % PERIODS.length], engine + ", round " + round);
        }
        assertThat(objects / ROUNDS).as("objects made, %s", engine).isGreaterThan(LEAST_OBJECTS);
        assertThat(lisp.eval("(soak-end)")).as("%s", engine).isEqualTo("(t t)");
        HeapVerifier.verify(lisp.vm().heap);
      }
    }
  }

  /** Returns the fewest objects that the round can have made. */
  private static long checkRound(TestLisp lisp, int period, String name) {
    Heap heap = lisp.vm().heap;
    long pauses = heap.monitor.pauses();
    long bytes = heap.monitor.allocatedBytes(heap);
    heap.setStress(period);
    assertThat(lisp.eval("(soak-round)")).as(name).isEqualTo("nil");
    long objects = (heap.monitor.allocatedBytes(heap) - bytes) / MOST_MEAN_OBJECT_BYTES;
    assertThat(heap.monitor.pauses() - pauses)
        .as("collections in " + name)
        .isGreaterThanOrEqualTo(objects / period);
    return objects;
  }
}
