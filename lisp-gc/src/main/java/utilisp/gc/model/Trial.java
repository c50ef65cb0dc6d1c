package utilisp.gc.model;

import java.util.Optional;
import utilisp.gc.Heap;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Word;
import utilisp.gc.event.GcEvent;
import utilisp.gc.event.GcListener;
import utilisp.gc.event.PauseKind;
import utilisp.gc.verify.HeapVerifier;

/** One run of a scenario on a fresh heap, with the verifier at every pause. */
final class Trial implements GcListener {
  /** A fixed heap may refuse a request once the live data fill this part of it. */
  private static final int CROWDED_DIVISOR = 16;

  /** The most words that one operation needs at once. */
  private static final int LARGE_REQUEST_WORDS = 256;

  private static final int[] STRESS_PERIODS = {0, 0, 0, 1, 2, 7, 31};
  private static final long GROWTH_BYTES = 1 << 10;

  /** What went wrong, and in which operation; the last check counts as one more. */
  record Fault(int index, Throwable cause) {}

  private final Scenario scenario;
  private final Heap heap;
  private final Mirror mirror;
  private final Builder builder;
  private final Mutator mutator;
  private boolean comparisonDue;

  Trial(Heap heap, Scenario scenario) {
    this.scenario = scenario;
    this.heap = heap;
    mirror = new Mirror(heap);
    builder = new Builder(mirror);
    mutator = new Mutator(mirror);
  }

  Optional<Fault> run() {
    heap.monitor.addListener(new HeapVerifier());
    heap.monitor.addListener(this);
    int index = 0;
    try {
      for (; index < scenario.operations().size(); index++) {
        attempt(scenario.operations().get(index));
        if (comparisonDue) {
          compare();
        }
      }
      compare();
      collect();
      return Optional.empty();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      return Optional.of(new Fault(index, e));
    }
  }

  /**
   * A comparison reads every slot, and so would do an incremental collector's work for it and hide
   * its faults. A mere step therefore calls for none.
   */
  @Override
  public void pauseEnded(Heap paused, GcEvent event) {
    mirror.model.pause(false);
    comparisonDue |= event.kind() != PauseKind.STEP;
  }

  private void attempt(Operation op) {
    try {
      perform(op);
    } catch (OutOfSpaceException e) {
      boolean fixed = scenario.options().initialBytes() == scenario.options().maxBytes();
      long needed = heap.usedBytes() + LARGE_REQUEST_WORDS * Word.BYTES;
      if (!fixed || needed < heap.sizeBytes() / CROWDED_DIVISOR) {
        throw e;
      }
      comparisonDue = true;
    }
  }

  private void perform(Operation op) {
    switch (op.action()) {
      case FIXNUM -> builder.fixnum(op);
      case NIL_OR_T -> builder.nilOrT(op);
      case CONS -> builder.cons(op);
      case SYMBOL -> builder.symbol(op);
      case RAW -> builder.raw(op);
      case VECTOR -> builder.vector(op);
      case ARRAY -> builder.array(op);
      case REFERENCE -> builder.reference(op);
      case STREAM -> builder.stream(op);
      case CODE -> builder.code(op);
      case CHAIN -> builder.chain(op);
      case FAN -> builder.fan(op);
      case GARBAGE -> builder.garbage(op);
      case LOAD -> mutator.load(op);
      case STORE -> mutator.store(op);
      case STORE_SELF -> mutator.storeSelf(op);
      case STORE_FRESH -> mutator.storeFresh(op);
      case UNSET_SYMBOL -> mutator.unsetSymbol(op);
      case BIND -> mutator.bind(op);
      case UNBIND -> mutator.unbind();
      case SET_WEAK_ROOT -> mutator.setWeakRoot(op);
      case LOAD_WEAK_ROOT -> mutator.loadWeakRoot(op);
      case STEP -> heap.step();
      case COLLECT -> collect();
      case STRESS -> heap.setStress(STRESS_PERIODS[op.number() % STRESS_PERIODS.length]);
      case GROW -> heap.growTo(heap.sizeBytes() + GROWTH_BYTES * (1 + op.size(Byte.SIZE)));
      case COMPARE -> compare();
    }
  }

  private void collect() {
    heap.collect();
    mirror.model.pause(true);
    compare();
    Census.requireNothingDead(mirror);
  }

  private void compare() {
    comparisonDue = false;
    HeapVerifier.verify(heap);
    Comparison.requireSameGraph(mirror);
  }
}
