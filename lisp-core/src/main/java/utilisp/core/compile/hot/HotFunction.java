package utilisp.core.compile.hot;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Step;
import utilisp.core.compile.run.CallLink;
import utilisp.core.compile.run.Deoptimizer;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Linker;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * An interpreted function or loop, with the code that has been made for it.
 *
 * <p>It is first compiled {@link Mode#CLOSED}. If that code must often leave its calls to the
 * interpreter, it is compiled {@link Mode#OPEN} for good. The code lives as long as its source
 * does: an ephemeron ties the two.
 */
final class HotFunction extends NativeFunction implements Unit.Owner {
  private static final int SOURCE = 0;
  private static final int NAME = 1;

  /** Code that keeps being thrown away is remade less and less often. */
  private static final int BACK_OFF = 4;

  /** Up to this reluctance, a speculating caller has it compiled at its first call. */
  private static final int MOST_EAGER_RELUCTANCE = BACK_OFF * BACK_OFF;

  /** What giving up costs besides its calls, in the ticks of {@link Jit#clock}. */
  private static final int TICKS_PER_DEOPTIMIZATION = 200;

  /** The cost of giving up that is borne at once, and in each millisecond: a fiftieth or so. */
  private static final int TOLERATED_TICKS = 1000;

  private static final int TOLERATED_TICKS_PER_MILLISECOND = 100;

  /**
   * Ticks understate the cost, so a debt is halved at most, unless the pause was this much longer.
   */
  private static final int RARE_FACTOR = 20;

  private static final long NANOS_PER_MILLISECOND = 1_000_000;

  /** How often an expansion may turn out not to serve before such macros are left alone. */
  private static final int MOST_STALE_EXPANSIONS = 2;

  final CallLink link;

  /** Another function with the same source. */
  @Nullable HotFunction sameSource;

  /** What the latest compilation left to the interpreter, or why it failed. */
  List<String> notes = List.of();

  /** Whether its code has the bodies of callees in it. */
  boolean inlines;

  private final Jit jit;
  private final Vm vm;
  private final Linker linker;
  private final RootBlock identity;
  private final Entry counting = new Counting();
  private @Nullable RootBlock ephemeron;
  private @Nullable Unit unit;
  private Mode mode = Mode.CLOSED;
  private boolean opensFunctionValues;
  private int staleExpansions;
  private long heat;
  private long reluctance = 1;
  private long debt;
  private long debtNanos;

  HotFunction(Jit jit, int source, int name) {
    this.jit = jit;
    this.vm = jit.vm;
    this.linker = Linker.of(vm);
    this.identity = vm.roots.newWeakBlock("hot code", 2);
    identity.words[SOURCE] = source;
    identity.words[NAME] = name;
    this.link = new CallLink(counting);
  }

  int source() {
    return vm.heap.readWeak(identity.words, SOURCE);
  }

  /** The name by which the function is called, or for a loop its kind as a fixnum. */
  @Override
  public int name() {
    return vm.heap.readWeak(identity.words, NAME);
  }

  boolean isLoop() {
    return Word.isFixnum(identity.words[NAME]);
  }

  boolean hasCode() {
    return unit != null;
  }

  boolean hasRun() {
    return heat > 0 || unit != null;
  }

  Mode mode() {
    return mode;
  }

  /** Whether a speculating caller would have to give up. */
  boolean needsOpenCall() {
    return mode == Mode.OPEN || (unit == null && reluctance > MOST_EAGER_RELUCTANCE);
  }

  boolean opensFunctionValues() {
    return opensFunctionValues;
  }

  boolean betsOnExpansions() {
    return staleExpansions < MOST_STALE_EXPANSIONS;
  }

  void credit(int ticks) {
    heat += ticks;
  }

  @Nullable NativeFunction codeForCall(int frame, int count) {
    if (unit == null && ++heat >= reluctance * Math.max(1, jit.threshold())) {
      vm.roots.top = frame + CallStack.FRAME_WORDS + count;
      compile();
    }
    return unit != null && unit.accepts(count) ? this : null;
  }

  /** Runs a loop's code from the items in this cell; {@code Word.ABSENT} if there is none. */
  int runLoop(int cursor) {
    if (unit == null && ++heat >= reluctance) {
      vm.roots.top = cursor + 1;
      compile();
    }
    int from = vm.roots.stack[cursor];
    return unit == null
        ? Word.ABSENT
        : unit.entry().call(cursor + 1, from, Word.ABSENT, Word.ABSENT, Word.ABSENT);
  }

  void compile() {
    if (ephemeron == null) {
      ephemeron = vm.roots.newBlock("hot code", 1);
      if (name() == Word.NIL || isLoop()) {
        // Its death would be seen only at a collection, which may be far off.
        jit.noteShortLivedCode();
      }
    }
    unit = HotCompiler.compile(jit, this, ephemeron);
    if (unit == null) {
      coolDown();
    } else {
      link.entry = unit.entry();
      debt = 0;
    }
    jit.log.compiled(this, unit);
  }

  /** Closed code would be of no use. */
  void becomeOpen() {
    mode = Mode.OPEN;
  }

  @Override
  public long gaveUp(DeoptCause cause, int form, int calls) {
    if (unit == null) {
      return jit.clock();
    }
    if (cause == DeoptCause.STALE_EXPANSION) {
      staleExpansions++;
      discard("its macro must be expanded again", form);
    } else if (isOverdrawn(TICKS_PER_DEOPTIMIZATION + calls)) {
      opensFunctionValues |= cause == DeoptCause.FUNCTION_VALUE;
      becomeOpen();
      discard("it often needs an open call", form);
    }
    return jit.clock();
  }

  @Override
  public void chargeSince(long time) {
    debt += jit.clock() - time;
  }

  private boolean isOverdrawn(int ticks) {
    long now = jit.nanoTime();
    long forgiven =
        jit.isEager()
            ? 0
            : (now - debtNanos) / NANOS_PER_MILLISECOND * TOLERATED_TICKS_PER_MILLISECOND;
    debt = (forgiven > RARE_FACTOR * debt ? 0 : debt - Math.min(forgiven, debt / 2)) + ticks;
    debtNanos = now;
    return debt > (jit.isEager() ? 2 * TICKS_PER_DEOPTIMIZATION : TOLERATED_TICKS);
  }

  /** Has the next call compile it anew. Calls in progress go on with the old code. */
  void discard(String reason, int form) {
    jit.log.discarded(this, reason, form);
    notes = List.of();
    dropCode();
    heat = Math.max(heat, reluctance * jit.threshold());
  }

  @Override
  public void invalidated(Unit invalid, int object, Aspect aspect) {
    if (invalid == unit) {
      jit.log.invalidated(this, object, aspect);
      notes = List.of("its code was thrown away, as something that it depends on had changed");
      dropCode();
      if (aspect != Aspect.PRIVACY) {
        jit.noteShortLivedCode();
        coolDown();
      }
    }
  }

  private void dropCode() {
    unit = null;
    link.entry = counting;
    if (ephemeron != null) {
      ephemeron.words[0] = Word.NIL;
    }
  }

  private void coolDown() {
    heat = 0;
    reluctance = Math.min(Integer.MAX_VALUE, reluctance * BACK_OFF);
  }

  boolean isAlive() {
    return identity.words[SOURCE] != Word.CLEARED && identity.words[NAME] != Word.CLEARED;
  }

  /** Gives its roots back if its source or its name has died, and says so. */
  boolean releaseIfDead() {
    if (isAlive()) {
      return false;
    }
    if (ephemeron != null) {
      jit.noteShortLivedCode();
    }
    releaseRoots();
    return true;
  }

  void releaseRoots() {
    vm.roots.release(identity);
    if (ephemeron != null) {
      vm.roots.release(ephemeron);
    }
  }

  @Override
  public int minArgs() {
    return unit == null ? 0 : unit.minArgs();
  }

  @Override
  public int maxArgs() {
    return unit == null ? -1 : unit.maxArgs();
  }

  @Override
  public int apply(int base, int count) {
    return linker.call(link.entry, base, base, count);
  }

  /** What the link holds while there is no code. */
  private final class Counting extends Entry {
    /** Hands the call to the interpreter, which counts it. */
    @Override
    public int call(int sp, int a, int b, int c, int d) {
      return vm.interpreter.apply(sp, linker.push(sp, name(), source(), a, b, c, d));
    }

    /**
     * A speculating caller cannot use the interpreter, so it has its callee compiled at once. Not
     * so one without a name that has not run yet: a program may make those by the thousand.
     */
    @Override
    public int callClosed(int sp, int a, int b, int c, int d) {
      Deoptimizer deoptimizer = Deoptimizer.of(vm);
      int base = sp + CallStack.FRAME_WORDS;
      int count = linker.push(sp, name(), source(), a, b, c, d);
      vm.roots.top = base + count;
      if (vm.safePoints.isObserved()) {
        return deoptimizer.deferCall(Step.Kind.CALL, sp, count);
      }
      if (needsOpenCall() || (name() == Word.NIL && !hasRun())) {
        return deoptimizer.deferOpenCall(sp, count);
      }
      deoptimizer.takeDisturbance();
      compile();
      if (deoptimizer.takeDisturbance()) {
        // The new code uses a variable free that a caller has in a register.
        return deoptimizer.deferCall(Step.Kind.CALL, sp, count);
      }
      return unit != null && unit.accepts(count)
          ? linker.callClosed(link.entry, sp, base, count)
          : deoptimizer.deferOpenCall(sp, count);
    }
  }
}
