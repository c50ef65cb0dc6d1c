package utilisp.gc.fuzz;

import java.util.Optional;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapClient;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.PauseKind;
import utilisp.gc.verify.HeapVerifier;

/** One run of a scenario on a fresh heap, with the verifier at every pause. */
final class ScenarioRun implements GcListener, HeapClient {
  /** A fixed heap may refuse a request once the live data fill this part of it. */
  private static final int CROWDED_DIVISOR = 16;

  private static final int[] STRESS_PERIODS = {0, 0, 0, 1, 2, 7, 31};
  private static final long GROWTH_BYTES = 1 << 10;

  /** What went wrong, and in which operation; the last check counts as one more. */
  record Fault(int index, Throwable cause) {}

  private final Scenario scenario;
  private final Heap heap;
  private final Mirror mirror;
  private final ObjectBuilder builder;
  private final Mutator mutator;
  private final WeakOperations weak;
  private final ObjectOperations objects;
  private final TableOperations tables;
  private boolean comparisonDue;
  private long refusedBytes;

  ScenarioRun(Heap heap, Scenario scenario) {
    this.scenario = scenario;
    this.heap = heap;
    mirror = new Mirror(heap);
    builder = new ObjectBuilder(mirror);
    mutator = new Mutator(mirror);
    weak = new WeakOperations(mirror);
    objects = new ObjectOperations(mirror);
    tables = new TableOperations(mirror);
  }

  Optional<Fault> run() {
    heap.monitor.addListener(new HeapVerifier());
    heap.monitor.addListener(this);
    heap.setClient(this);
    int index = 0;
    try {
      for (; index < scenario.operations().size(); index++) {
        attempt(scenario.operations().get(index));
        weak.makeDueCalls();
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
    mirror.model.pause();
    comparisonDue |= event.kind() != PauseKind.STEP;
  }

  @Override
  public RuntimeException heapExhausted(long wantedBytes) {
    refusedBytes = wantedBytes;
    return HeapClient.super.heapExhausted(wantedBytes);
  }

  private void attempt(Operation op) {
    try {
      perform(op);
    } catch (OutOfSpaceException e) {
      boolean fixed = scenario.options().initialBytes() == scenario.options().maxBytes();
      long needed = heap.usedBytes() + refusedBytes;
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
      case SET_WEAK_ROOT -> weak.setWeakRoot(op);
      case LOAD_WEAK_ROOT -> weak.loadWeakRoot(op);
      case WEAK_CONS -> weak.weakCons(op);
      case EPHEMERON -> weak.ephemeron(op);
      case FINALIZER -> weak.finalizer(op);
      case LOAD_WEAK -> weak.loadWeak(op);
      case BARE_MAP -> builder.bareMap(op);
      case BARE_LAYOUT -> builder.bareLayout(op);
      case BARE_OBJECT -> builder.bareObject(op);
      case OBJECT -> objects.object(op);
      case SET_PROPERTY -> objects.setProperty(op);
      case GET_PROPERTY -> objects.getProperty(op);
      case DELETE_PROPERTY -> objects.deleteProperty(op);
      case TABLE -> tables.table(op);
      case TABLE_PUT -> tables.put(op);
      case TABLE_PUT_FRESH -> tables.putFresh(op);
      case TABLE_GET -> tables.get(op);
      case TABLE_REMOVE -> tables.remove(op);
      case STEP -> heap.step();
      case COLLECT -> collect();
      case STRESS -> heap.setStress(STRESS_PERIODS[op.number() % STRESS_PERIODS.length]);
      case GROW -> heap.growTo(heap.sizeBytes() + GROWTH_BYTES * (1 + op.size(Byte.SIZE)));
      case COMPARE -> compare();
    }
  }

  private void collect() {
    do {
      heap.collect();
    } while (weak.makeDueCalls());
    Census.requireNothingDead(heap);
    // The model first learns which links broke before their keys were brought back.
    compare();
    mirror.model.settle();
    compare();
    Census.requireSameCounts(mirror);
  }

  private void compare() {
    comparisonDue = false;
    HeapVerifier.verify(heap);
    Comparison.requireSameGraph(mirror);
  }
}
