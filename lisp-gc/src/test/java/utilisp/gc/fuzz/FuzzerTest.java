package utilisp.gc.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import utilisp.gc.CollectorKind;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.MarkerKind;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;

/** Plants faults that leave a heap well formed, and so can be found only by the model. */
class FuzzerTest {
  private static final CollectorKind KIND = CollectorKind.FUSUMA;
  private static final int CASES = 50;

  @Test
  void shrinksAFailureAndRepeatsItFromItsSeed() {
    Fuzzer fuzzer = before(heap -> each(heap, Kind.CONS, cons -> heap.setCdr(cons, Word.NIL)));
    Failure failure = fuzzer.run(1, CASES).orElseThrow();
    assertThat(failure.operations())
        .hasSizeBetween(1, 4)
        .allMatch(line -> line.matches("\\(.*\\)"));
    assertThat(Fuzzer.rerun(KIND, failure.encodedCase(), new CaseObserver() {})).isNull();
    assertThat(failure.report()).contains("--gc fusuma", "--seed " + failure.seed() + " --cases 1");
    assertThat(fuzzer.run(failure.seed(), 1).orElseThrow().report()).isEqualTo(failure.report());
  }

  @Test
  void findsRawWordsThatWereTakenForPointers() {
    assertThat(report(before(heap -> each(heap, Kind.FLONUM, x -> heap.setRaw(x, 1, Word.T)))))
        .contains("raw word 1 changed");
  }

  @Test
  void findsWhatIsKeptThoughDead() {
    assertThat(report(before(heap -> each(heap, Kind.STREAM, x -> keep(heap, x)))))
        .containsPattern("more of kind|dead");
  }

  @Test
  void findsAWeakPointerThatIsClearedEarly() {
    Consumer<Heap> clear =
        heap -> each(heap, Kind.WEAK_CONS, x -> heap.setRaw(x, WeakFormat.CAR, Word.NIL));
    assertThat(report(before(clear))).contains("always reachable");
  }

  @Test
  void findsAnEphemeronWhoseValueIsStrong() {
    Consumer<Heap> keepValues =
        heap -> each(heap, Kind.EPHEMERON, x -> keep(heap, heap.raw(x, WeakFormat.VALUE)));
    assertThat(report(before(keepValues))).containsPattern("dead|never called|more of kind");
  }

  @Test
  void reportsACrashWithItsPlace() {
    assertThat(report(before(heap -> heap.car(Word.pointer(Word.MAX_HEAP_WORDS / 2)))))
        .contains("the collector crashed", "utilisp.gc.Heap");
  }

  @Test
  void givesUpOnAHangAndSaysWhereItIs() {
    Consumer<Heap> spin =
        heap -> {
          for (int symbol = Word.T;
              heap.value(symbol) != Word.UNBOUND;
              symbol = heap.value(symbol)) {
            Thread.yield();
          }
        };
    // Loading the classes must not use up the short limit.
    assertThat(before(_ -> {}).attempt(1)).isEmpty();
    Fault fault = before(spin, Duration.ofMillis(100)).attempt(1).orElseThrow();
    assertThat(fault.cause())
        .isInstanceOfSatisfying(Hang.class, hang -> assertThat(hang.isUnstoppable).isFalse());
    assertThat(new Failure(KIND, 1, Scenario.generate(1, null), fault).report())
        .contains("the collector hangs", "FuzzerTest.java");
  }

  @Test
  void anEncodedCaseRunsAgainAsItWas() {
    Scenario scenario = Scenario.generate(7, MarkerKind.STACK);
    assertThat(Scenario.decode(scenario.encode())).isEqualTo(scenario);
  }

  @Test
  void tellsHowFarShrinkingHasCome() {
    List<Integer> sizes = new ArrayList<>();
    before(heap -> each(heap, Kind.FLONUM, x -> heap.setRaw(x, 1, Word.T)))
        .run(1, CASES, sizes::add);
    assertThat(sizes).hasSizeGreaterThan(1).isSortedAccordingTo(Comparator.reverseOrder());
  }

  private static String report(Fuzzer fuzzer) {
    return fuzzer.run(1, CASES).orElseThrow().report();
  }

  private static void keep(Heap heap, int word) {
    heap.roots.newBlock("leak", 1).words[0] = word;
  }

  private static void each(Heap heap, Kind kind, IntConsumer action) {
    heap.forEachObject(object -> {
      if (heap.kindOf(object) == kind) {
        action.accept(object);
      }
    });
  }

  /** A fuzzer of a collector that does this before each collection. */
  private static Fuzzer before(Consumer<Heap> sabotage) {
    return before(sabotage, Duration.ofSeconds(3));
  }

  private static Fuzzer before(Consumer<Heap> sabotage, Duration timeLimit) {
    GcListener saboteur =
        new GcListener() {
          @Override
          public void pauseStarting(Heap heap) {
            sabotage.accept(heap);
          }
        };
    return new Fuzzer(
        KIND,
        null,
        options -> {
          Heap heap = KIND.newHeap(options);
          heap.monitor.addListener(saboteur);
          return heap;
        },
        timeLimit);
  }
}
