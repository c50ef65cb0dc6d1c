package utilisp.core.compile.hot;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.run.AddressMap;
import utilisp.core.compile.run.CallLink;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.FunctionValues;
import utilisp.core.compile.run.Linker;
import utilisp.core.eval.HotCode;
import utilisp.core.eval.Interpreter;
import utilisp.core.macro.Macros;
import utilisp.core.vm.Exits;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * Finds what is hot. Every call and every turn of a loop in the interpreter is a tick. A sample of
 * the ticks gives the function that is running a {@link HotFunction}, which counts exactly from
 * then on; so a lambda expression that is made, called once and dropped costs next to nothing.
 */
public final class Jit extends HeapUser implements HotCode, GcListener, FunctionValues.HotLinks {
  /**
   * Compiling a function, and HotSpot's work on it, cost about as much as interpreting so many
   * calls.
   */
  public static final int DEFAULT_THRESHOLD = 10_000;

  /** Odd, and no small multiple of anything, so that it does not beat with a program's cycles. */
  private static final int SAMPLE_PERIOD = 61;

  /** A loop's code may never be used again, as when a macro has made the loop: so wait longer. */
  private static final int LOOP_FACTOR = 3;

  /** Loading the compiler costs several times what using it does. */
  private static final int FIRST_FACTOR = 3;

  /** Each piece of short-lived code adds this fraction of the first threshold, up to a limit. */
  private static final int WASTE_DIVISOR = 4;

  private static final int MOST_THRESHOLD_FACTOR = 64;

  /** The work of a loop that has been taken over is not counted, so it is reckoned as this. */
  private static final int TICKS_PER_LOOP_ENTRY = 500;

  private static final long STALE = -1;

  final Vm vm;
  final JitLog log;

  private final int firstThreshold;
  private final int samplePeriod;
  private final long firstTick;
  private final List<HotFunction> functions = new ArrayList<>();
  private final List<RootBlock> builtinCode = new ArrayList<>();

  /** From a source to one more than the index of its latest function. */
  private final AddressMap index = new AddressMap();

  private long epoch = STALE;
  private boolean ignoresTime;
  private long threshold;
  private long clock;
  private int untilSample;
  private @Nullable SharedVariables shared;

  private boolean profiling;

  private Jit(Vm vm, int threshold, boolean logs) {
    super(vm);
    this.vm = vm;
    this.log = new JitLog(vm, logs);
    this.firstThreshold = threshold;
    this.threshold = threshold;
    boolean eager = threshold <= SAMPLE_PERIOD;
    this.samplePeriod = eager ? 1 : SAMPLE_PERIOD;
    this.firstTick = eager ? 0 : (long) threshold * FIRST_FACTOR;
  }

  /** From now on, functions are compiled once they have been called {@code threshold} times. */
  public static void install(Vm vm, int threshold) {
    install(vm, threshold, false);
  }

  /** The same; with {@code logs}, what happens is told on standard error. */
  public static void install(Vm vm, int threshold, boolean logs) {
    Jit jit = vm.parts.put(Jit.class, new Jit(vm, threshold, logs));
    Interpreter.of(vm).setHotCode(jit);
    vm.heap.monitor.addListener(jit);
  }

  /** Makes what is compiled, and when, the same in every run of a program. */
  public static void ignoreTime(Vm vm) {
    Jit jit = vm.parts.get(Jit.class);
    if (jit != null) {
      jit.ignoresTime = true;
    }
  }

  long nanoTime() {
    return ignoresTime ? 0 : System.nanoTime();
  }

  @Override
  public @Nullable NativeFunction forCall(int frame, int count) {
    if (vm.speculating || ++clock < firstTick) {
      return null;
    }
    int name = vm.roots.stack[frame];
    int lambda = vm.roots.stack[frame + 1];
    HotFunction function = isSample() ? function(lambda, name) : find(lambda, name);
    // Hot code hands a watched call back to the interpreter, which must then make it itself.
    return function == null || vm.safePoints.isWatched()
        ? null
        : function.codeForCall(frame, count);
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
      if (hasLoopCode(vm.roots.stack[sp - 1 - Exits.TARGET_WORDS])) {
        return true;
      }
    }
    return clock - began >= (isEager() ? threshold : threshold * LOOP_FACTOR);
  }

  /** A loop that was deoptimized, or is begun again by an interpreted call, need not wait. */
  private boolean hasLoopCode(int items) {
    HotFunction loop = latestWith(items);
    return loop != null && loop.isLoop() && loop.hasCode();
  }

  private void creditEnclosingFunction(int sp) {
    vm.roots.top = sp;
    int name = vm.calls.innermostName();
    int definition = heap.definition(name);
    if (!Word.isMarker(definition)
        && heap.isCons(definition)
        && heap.car(definition) == vm.symbol(Known.LAMBDA)) {
      function(definition, name).credit(samplePeriod);
    }
  }

  @Override
  public int runLoop(int target, int kind) {
    int items = vm.roots.stack[target];
    int cursor = target + Exits.TARGET_WORDS;
    if (!heap.isCons(items)) {
      return Word.ABSENT;
    }
    clock += TICKS_PER_LOOP_ENTRY;
    int value = function(items, Word.fixnum(kind)).runLoop(cursor);
    if (value == Word.ABSENT || value == Word.SIGNAL) {
      return value;
    }
    vm.roots.top = cursor;
    return kind == Exits.PROG ? vm.exits.returnFromProg(value) : vm.exits.exitLoop(value);
  }

  @Override
  public void throwAllAway() {
    for (HotFunction function : functions) {
      if (function.hasCode() && function.isAlive()) {
        function.discard("every call is being watched", Word.NIL);
      }
    }
    if (!functions.isEmpty()) {
      Linker.of(vm).invalidateHotCode();
    }
  }

  private boolean isSample() {
    if (--untilSample > 0) {
      return false;
    }
    untilSample = samplePeriod;
    return true;
  }

  @Override
  public @Nullable CallLink linkOf(int lambda, int name, boolean closed) {
    HotFunction function = closed ? function(lambda, name) : find(lambda, name);
    return function == null ? null : function.link;
  }

  @Override
  public @Nullable Entry compileBuiltin(int id, int count) {
    RootBlock root = vm.roots.newBlock("hot code", 1);
    builtinCode.add(root);
    return BuiltinCompiler.compile(vm, id, count, root);
  }

  /**
   * Says whether a profile is being taken, which must see every call: so none is inlined. This
   * allocates, so that the profile does not.
   */
  public void setProfiling(boolean on) {
    profiling = on;
    for (HotFunction function : List.copyOf(functions)) {
      if (on && function.hasCode() && function.inlines && function.isAlive()) {
        function.discard("a profile is to show the calls that it has inlined", Word.NIL);
        function.compile();
      }
    }
  }

  boolean mayInline() {
    return !profiling;
  }

  /** What is interpreted of the function of this name, and why; nothing if it is all compiled. */
  public List<String> whatIsInterpreted(int name) {
    int definition = heap.definition(name);
    if (Word.isMarker(definition) || !heap.isCons(definition)) {
      return List.of();
    }
    if (Macros.isMacro(vm, definition)) {
      return List.of("the time is a macro's expander's, which the interpreter calls at each use");
    }
    HotFunction function = find(definition, name);
    if (function == null || (!function.hasCode() && function.notes.isEmpty())) {
      return List.of("all is interpreted but its hot loops: it has not been called often enough");
    }
    return function.hasCode()
        ? function.notes
        : List.of("all is interpreted: " + String.join("; ", function.notes));
  }

  /** Whether the threshold is so low that every call counts, as in tests. */
  boolean isEager() {
    return samplePeriod == 1;
  }

  long threshold() {
    return threshold;
  }

  /** Notes code that was thrown away, or that may never be used again. */
  void noteShortLivedCode() {
    if (!isEager()) {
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

  /** The function of a lambda expression under a name, or of a loop's items under its kind. */
  HotFunction function(int source, int name) {
    HotFunction function = find(source, name);
    if (function == null) {
      if (functions.isEmpty()) {
        FunctionValues.of(vm).setHotLinks(this);
      }
      function = new HotFunction(this, source, name);
      functions.add(function);
      enter(functions.size() - 1);
    }
    return function;
  }

  private @Nullable HotFunction find(int source, int name) {
    HotFunction function = latestWith(source);
    while (function != null && function.name() != name) {
      function = function.sameSource;
    }
    return function;
  }

  private @Nullable HotFunction latestWith(int source) {
    if (epoch != heap.moveEpoch()) {
      reindex();
    }
    int found = index.get(source);
    return found == AddressMap.MISSING ? null : functions.get(found - 1);
  }

  private void reindex() {
    epoch = heap.moveEpoch();
    index.clear();
    for (int i = 0; i < functions.size(); i++) {
      enter(i);
    }
  }

  private void enter(int at) {
    HotFunction function = functions.get(at);
    int earlier = index.get(function.source());
    function.sameSource = earlier == AddressMap.MISSING ? null : functions.get(earlier - 1);
    index.put(function.source(), at + 1);
  }

  /** Compiled code has its heap for a constant, so all of it goes. */
  @Override
  protected void heapChanging() {
    for (HotFunction function : functions) {
      function.releaseRoots();
    }
    functions.clear();
    for (RootBlock root : builtinCode) {
      vm.roots.release(root);
    }
    builtinCode.clear();
    epoch = STALE;
  }

  @Override
  public void pauseEnded(Heap collected, GcEvent event) {
    for (int i = functions.size() - 1; i >= 0; i--) {
      if (functions.get(i).releaseIfDead()) {
        functions.set(i, functions.getLast());
        functions.removeLast();
        epoch = STALE;
      }
    }
  }
}
