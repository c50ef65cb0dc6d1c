package utilisp.core.compile.hot;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.run.AddressMap;
import utilisp.core.eval.HotCode;
import utilisp.core.eval.Interpreter;
import utilisp.core.vm.Exits;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Finds what is hot. Every call and every turn of a loop in the interpreter is a tick. A sample of
 * the ticks gives the function that is running a {@link HotSpot}, which counts exactly from then
 * on; so a lambda expression that is made, called once and dropped costs next to nothing.
 */
public final class Jit extends HeapUser implements HotCode, GcListener {
  /**
   * Compiling a function, and HotSpot's work on it, cost about as much as interpreting so many
   * calls.
   */
  public static final int DEFAULT_THRESHOLD = 10_000;

  /** Odd, and no small multiple of anything, so that it does not beat with a program's cycles. */
  private static final int SAMPLE_PERIOD = 61;

  /** A loop's code may never be used again, as when a macro has made the loop: so wait longer. */
  private static final int LOOP_FACTOR = 12;

  /** Loading the compiler costs many times what using it does. */
  private static final int FIRST_FACTOR = 20;

  /** Each piece of short-lived code adds this fraction of the first threshold, up to a limit. */
  private static final int WASTE_DIVISOR = 4;

  private static final int MOST_THRESHOLD_FACTOR = 64;

  private static final long STALE = -1;

  final Vm vm;

  private final int firstThreshold;
  private final int samplePeriod;
  private final long firstTick;
  private final List<HotSpot> spots = new ArrayList<>();

  /** From a source to one more than the index of its latest spot. */
  private final AddressMap index = new AddressMap();

  private long epoch = STALE;
  private long threshold;
  private long clock;
  private int untilSample;
  private @Nullable SharedVariables shared;

  private Jit(Vm vm, int threshold) {
    super(vm);
    this.vm = vm;
    this.firstThreshold = threshold;
    this.threshold = threshold;
    boolean eager = threshold <= SAMPLE_PERIOD;
    this.samplePeriod = eager ? 1 : SAMPLE_PERIOD;
    this.firstTick = eager ? 0 : (long) threshold * FIRST_FACTOR;
  }

  /** From now on, functions are compiled once they have been called {@code threshold} times. */
  public static void install(Vm vm, int threshold) {
    Jit jit = new Jit(vm, threshold);
    Interpreter.of(vm).setHotCode(jit);
    vm.heap.monitor.addListener(jit);
  }

  @Override
  public @Nullable NativeFunction forCall(int frame, int count) {
    if (vm.speculating || ++clock < firstTick) {
      return null;
    }
    int name = vm.roots.stack[frame];
    int lambda = vm.roots.stack[frame + 1];
    HotSpot spot = isSample() ? spot(lambda, name) : find(lambda, name);
    // Hot code hands a watched call back to the interpreter, which must then make it itself.
    return spot == null || vm.safePoints.isWatched() ? null : spot.codeForCall(frame, count);
  }

  @Override
  public long clock() {
    return clock;
  }

  @Override
  public boolean isLoopHot(long began, int sp) {
    if (vm.speculating || ++clock < firstTick) {
      return false;
    }
    if (isSample()) {
      creditEnclosingFunction(sp);
    }
    return clock - began >= (samplePeriod == 1 ? threshold : threshold * LOOP_FACTOR);
  }

  private void creditEnclosingFunction(int sp) {
    vm.roots.top = sp;
    int name = vm.calls.innermostName();
    int definition = heap.definition(name);
    if (!Word.isMarker(definition)
        && heap.isCons(definition)
        && heap.car(definition) == vm.symbol(Known.LAMBDA)) {
      spot(definition, name).credit(samplePeriod);
    }
  }

  @Override
  public int runLoop(int target, int kind) {
    int items = vm.roots.stack[target];
    int cursor = target + Exits.TARGET_WORDS;
    if (!heap.isCons(items)) {
      return Word.ABSENT;
    }
    int value = spot(items, Word.fixnum(kind)).runLoop(cursor);
    if (value == Word.ABSENT || value == Word.SIGNAL) {
      return value;
    }
    vm.roots.top = cursor;
    return kind == Exits.PROG ? vm.exits.returnFromProg(value) : vm.exits.exitLoop(value);
  }

  private boolean isSample() {
    if (--untilSample > 0) {
      return false;
    }
    untilSample = samplePeriod;
    return true;
  }

  long threshold() {
    return threshold;
  }

  /** Notes code that was thrown away, or that may never be used again. */
  void noteShortLivedCode() {
    if (samplePeriod > 1) {
      long most = (long) firstThreshold * MOST_THRESHOLD_FACTOR;
      threshold = Math.min(most, threshold + firstThreshold / WASTE_DIVISOR);
    }
  }

  SharedVariables shared() {
    if (shared == null) {
      shared = new SharedVariables(vm);
    }
    return shared;
  }

  /** The spot of a lambda expression under a name, or of a loop's items under its kind. */
  HotSpot spot(int source, int name) {
    HotSpot spot = find(source, name);
    if (spot == null) {
      spot = new HotSpot(this, source, name);
      spots.add(spot);
      enter(spots.size() - 1);
    }
    return spot;
  }

  private @Nullable HotSpot find(int source, int name) {
    if (epoch != heap.moveEpoch()) {
      reindex();
    }
    int found = index.get(source);
    HotSpot spot = found == AddressMap.MISSING ? null : spots.get(found - 1);
    while (spot != null && spot.name() != name) {
      spot = spot.sameSource;
    }
    return spot;
  }

  private void reindex() {
    epoch = heap.moveEpoch();
    index.clear();
    for (int i = 0; i < spots.size(); i++) {
      enter(i);
    }
  }

  private void enter(int at) {
    HotSpot spot = spots.get(at);
    int earlier = index.get(spot.source());
    spot.sameSource = earlier == AddressMap.MISSING ? null : spots.get(earlier - 1);
    index.put(spot.source(), at + 1);
  }

  /** Compiled code has its heap for a constant, so all of it goes. */
  @Override
  protected void heapChanging() {
    for (HotSpot spot : spots) {
      spot.releaseRoots();
    }
    spots.clear();
    epoch = STALE;
  }

  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    for (int i = spots.size() - 1; i >= 0; i--) {
      if (spots.get(i).releaseIfDead()) {
        spots.set(i, spots.get(spots.size() - 1));
        spots.remove(spots.size() - 1);
        epoch = STALE;
      }
    }
  }
}
