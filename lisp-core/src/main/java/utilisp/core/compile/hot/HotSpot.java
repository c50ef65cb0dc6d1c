package utilisp.core.compile.hot;

import org.jspecify.annotations.Nullable;
import utilisp.core.compile.front.Mode;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Link;
import utilisp.core.compile.run.Linker;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * An interpreted function or loop, with the code that has been made for it.
 *
 * <p>A function is first compiled {@link Mode#SPECULATIVE}. Once a call of that has had to start
 * again, it is compiled {@link Mode#DYNAMIC} for good. The code lives as long as its source does:
 * an ephemeron ties the two.
 */
final class HotSpot extends NativeFunction implements Unit.Owner {
  private static final int SOURCE = 0;
  private static final int NAME = 1;

  /** Code that keeps being thrown away is remade less and less often. */
  private static final int BACK_OFF = 4;

  /** For callers in dynamic code. */
  final Link link;

  /** For callers in speculative code. */
  final Link speculativeLink;

  /** Another spot with the same source. */
  @Nullable HotSpot sameSource;

  private final Jit jit;
  private final Vm vm;
  private final Heap heap;
  private final Linker linker;
  private final RootBlock identity;
  private final Entry counting = new Counting();
  private final Entry speculating = new Speculating();

  private @Nullable RootBlock ephemeron;
  private @Nullable Unit unit;
  private Mode mode;
  private long heat;
  private long reluctance = 1;

  HotSpot(Jit jit, int source, int name) {
    this.jit = jit;
    this.vm = jit.vm;
    this.heap = vm.heap;
    this.linker = Linker.of(vm);
    this.identity = vm.roots.newWeakBlock("hot code", 2);
    identity.words[SOURCE] = source;
    identity.words[NAME] = name;
    this.link = new Link(counting);
    this.speculativeLink = new Link(speculating);
    this.mode = Word.isFixnum(name) ? Mode.DYNAMIC : Mode.SPECULATIVE;
  }

  int source() {
    return heap.readWeak(identity.words, SOURCE);
  }

  /** The name by which the function is called, or for a loop its kind as a fixnum. */
  int name() {
    return heap.readWeak(identity.words, NAME);
  }

  boolean maySpeculate() {
    return mode == Mode.SPECULATIVE;
  }

  void credit(int ticks) {
    heat += ticks;
  }

  @Nullable NativeFunction codeForCall(int frame, int count) {
    if (link.entry == counting && ++heat >= reluctance * Math.max(1, jit.threshold())) {
      vm.roots.top = frame + CallStack.FRAME_WORDS + count;
      warmUp();
    }
    return link.entry != counting && unit != null && unit.accepts(count) ? this : null;
  }

  /** Runs a loop's code from the items in this cell; {@code Word.ABSENT} if there is none. */
  int runLoop(int cursor) {
    if (unit == null && ++heat >= reluctance) {
      vm.roots.top = cursor + 1;
      warmUp();
    }
    int from = vm.roots.stack[cursor];
    return unit == null
        ? Word.ABSENT
        : unit.entry().call(cursor + 1, from, Word.ABSENT, Word.ABSENT, Word.ABSENT);
  }

  private void warmUp() {
    if (unit == null && mode == Mode.SPECULATIVE && !compile()) {
      mode = Mode.DYNAMIC;
    }
    if (unit == null && !compile()) {
      coolDown();
    }
    if (unit != null) {
      link.entry =
          mode == Mode.DYNAMIC
              ? unit.entry()
              : new Transaction(vm, jit.shared(), this, unit.entry());
    }
  }

  private boolean compile() {
    if (ephemeron == null) {
      ephemeron = vm.roots.newBlock("hot code", 1);
      if (name() == Word.NIL || Word.isFixnum(name())) {
        // Its death would be seen only at a collection, which may be far off.
        jit.noteShortLivedCode();
      }
    }
    unit = HotCompiler.compile(jit, this, mode, ephemeron);
    if (unit != null && mode == Mode.SPECULATIVE) {
      speculativeLink.entry = unit.entry();
    }
    return unit != null;
  }

  /** A call of the speculative code has had to start again, so give up on that. */
  void stopSpeculating() {
    if (mode == Mode.SPECULATIVE) {
      mode = Mode.DYNAMIC;
      dropCode();
    }
  }

  @Override
  public void invalidated(Unit invalid) {
    if (invalid == unit) {
      dropCode();
      if (!jit.shared().isChanging()) {
        jit.noteShortLivedCode();
        coolDown();
      }
    }
  }

  private void dropCode() {
    unit = null;
    link.entry = counting;
    speculativeLink.entry = speculating;
    if (ephemeron != null) {
      ephemeron.words[0] = Word.NIL;
    }
  }

  private void coolDown() {
    heat = 0;
    reluctance = Math.min(Integer.MAX_VALUE, reluctance * BACK_OFF);
  }

  /** Gives its roots back if its source or its name has died, and says so. */
  boolean releaseIfDead() {
    if (identity.words[SOURCE] != Word.CLEARED && identity.words[NAME] != Word.CLEARED) {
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
  public Entry fallback() {
    return counting;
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
    return linker.call(link.entry, base, count);
  }

  /** Hands a call to the interpreter, which counts it. */
  private final class Counting extends Entry {
    @Override
    public int call(int sp, int a, int b, int c, int d) {
      if (Word.isFixnum(name())) {
        return Word.ABSENT;
      }
      return vm.interpreter.apply(sp, linker.push(sp, name(), source(), a, b, c, d));
    }
  }

  /** A speculative caller cannot use the interpreter, so it has its callee compiled at once. */
  private final class Speculating extends Entry {
    @Override
    public int call(int sp, int a, int b, int c, int d) {
      int base = sp + CallStack.FRAME_WORDS;
      int count = linker.push(sp, name(), source(), a, b, c, d);
      vm.roots.top = base + count;
      if (mode != Mode.SPECULATIVE || !compile()) {
        mode = Mode.DYNAMIC;
        throw new Restart();
      }
      jit.shared().restartIfChanged();
      return linker.call(speculativeLink.entry, base, count);
    }
  }
}
