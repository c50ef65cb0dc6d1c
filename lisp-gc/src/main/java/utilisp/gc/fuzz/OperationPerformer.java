package utilisp.gc.fuzz;

import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapClient;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.PauseKind;
import utilisp.gc.verify.HeapVerifier;

/** Performs operations on a heap and on its model, with the verifier at every pause. */
final class OperationPerformer implements GcListener, HeapClient {
  /** A fixed heap may refuse a request once the live data fill this part of it. */
  private static final int CROWDED_DIVISOR = 16;

  private static final int[] STRESS_PERIODS = {0, 0, 0, 1, 2, 7, 31};
  private static final long GROWTH_BYTES = 1 << 10;

  /** Enough for a cycle, or for an object to be tenured. */
  private static final int MOST_STEPS = 32;

  private final Heap heap;
  private final MirroredHeap mirror;
  private final ObjectBuilder builder;
  private final Mutator mutator;
  private final WeakOperations weak;
  private final ObjectOperations objects;
  private final TableOperations tables;
  private boolean comparisonDue;
  private long refusedBytes;

  OperationPerformer(Heap heap, LispTranscript transcript) {
    this.heap = heap;
    mirror = new MirroredHeap(heap, transcript);
    builder = new ObjectBuilder(mirror);
    mutator = new Mutator(mirror);
    weak = new WeakOperations(mirror);
    objects = new ObjectOperations(mirror);
    tables = new TableOperations(mirror);
    heap.monitor.addListener(new HeapVerifier());
    heap.monitor.addListener(this);
    heap.setClient(this);
  }

  void performAndCheck(Operation op) {
    attempt(op);
    weak.makeDueCalls();
    if (comparisonDue) {
      compare();
    }
  }

  /** The last check of a case. */
  void finish() {
    compare();
    collect();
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
      boolean fixed = heap.options.initialBytes() == heap.options.maxBytes();
      long needed = heap.usedBytes() + refusedBytes;
      if (!fixed || needed < heap.sizeBytes() / CROWDED_DIVISOR) {
        throw new Mismatch(
            e.getMessage()
                + ", though only "
                + heap.usedBytes()
                + " of its "
                + heap.sizeBytes()
                + " bytes are in use");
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
      case STEP -> step();
      case STEPS -> steps(1 + op.number() % MOST_STEPS);
      case STEPS_TO_MOURNING -> stepsToMourning();
      case APPEND -> mutator.append(op);
      case CONSES_IN_ROOM -> builder.consesInRoom(op);
      case SET_WEAK_CAR -> weak.setWeakCar(op);
      case COLLECT -> collect();
      case STRESS -> stress(STRESS_PERIODS[op.number() % STRESS_PERIODS.length]);
      case GROW -> growTo(heap.sizeBytes() + GROWTH_BYTES * (1 + op.size(Byte.SIZE)));
      case COMPARE -> compare();
    }
  }

  private void step() {
    mirror.say("(gc-step)");
    heap.step();
  }

  /** Where a step is a full collection, one is as good as many. */
  private void steps(int count) {
    int made = 0;
    do {
      step();
    } while (++made < count && heap.monitor.latestKind() != PauseKind.FULL);
  }

  /** Stops where some weak pointers to a dead key have been cleared, and others have not. */
  private void stepsToMourning() {
    int made = 0;
    do {
      step();
    } while (++made < MOST_STEPS && heap.isMidCycle() && !heap.weakness.isMourning());
  }

  private void stress(int period) {
    mirror.say("(gc-stress %s)", period == 0 ? "nil" : period);
    heap.setStress(period);
  }

  private void growTo(long bytes) {
    mirror.say("(extendheap %d)", bytes);
    heap.growTo(bytes);
  }

  private void collect() {
    mirror.say("(gc)");
    do {
      heap.collect();
    } while (weak.makeDueCalls());
    DeadObjectCheck.requireNothingDead(heap);
    // The model first learns which links broke before their keys were brought back.
    compare();
    mirror.model.settle();
    compare();
    DeadObjectCheck.requireSameCounts(mirror);
  }

  private void compare() {
    comparisonDue = false;
    HeapVerifier.verify(heap);
    Comparison.requireSameGraph(mirror);
  }
}
