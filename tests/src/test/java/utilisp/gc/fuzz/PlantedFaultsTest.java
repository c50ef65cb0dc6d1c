package utilisp.gc.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/**
 * Each planted fault must fail so often that a default run of {@code gc-fuzz}, of 200 cases from
 * any seed, is all but sure to meet it.
 */
class PlantedFaultsTest {
  private static final int MOST_CASES = 25;
  private static final MutatingLoader MUTANTS = new MutatingLoader();

  /** Runs inside the loader. It counts the cases that pass on a collector before one fails. */
  public static final class CaseCounter implements ToIntBiFunction<String, Integer> {
    @Override
    public int applyAsInt(String collector, Integer most) {
      CollectorKind kind = CollectorKind.valueOf(collector);
      Fuzzer fuzzer = new Fuzzer(kind, null, kind::newHeap, Duration.ofSeconds(1));
      int passed = 0;
      while (passed < most && fuzzer.attempt(1 + passed).isEmpty()) {
        passed++;
      }
      return passed;
    }
  }

  @SuppressWarnings("unchecked")
  private static int casesPassed(CollectorKind collector, int most)
      throws ReflectiveOperationException {
    Object counter = MUTANTS.loadClass(CaseCounter.class.getName()).getConstructor().newInstance();
    return ((ToIntBiFunction<String, Integer>) counter).applyAsInt(collector.name(), most);
  }

  @ParameterizedTest
  @EnumSource
  void isCaught(PlantedFault fault) throws ReflectiveOperationException {
    MUTANTS.plant(fault);
    assertThat(casesPassed(fault.collector, MOST_CASES)).isLessThan(MOST_CASES);
    assertThat(MUTANTS.wasReached()).as("the fault's place ran").isTrue();
  }

  @Test
  void theRewrittenCodePassesWithNoFaultPlanted() throws ReflectiveOperationException {
    MUTANTS.plant(null);
    int cases = TestScope.LONG ? MOST_CASES : 1;
    Set<CollectorKind> collectors = EnumSet.noneOf(CollectorKind.class);
    for (PlantedFault fault : PlantedFault.values()) {
      if (collectors.add(fault.collector)) {
        assertThat(casesPassed(fault.collector, cases)).isEqualTo(cases);
      }
    }
  }
}
