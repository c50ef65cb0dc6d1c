package utilisp.core.compile.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Step;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.object.MethodCache;
import utilisp.gc.object.PropertyCache;

/**
 * The Java side of a compiled code piece.
 *
 * <p>The piece's quote vector holds its origin, its constants, and then what it watches or may have
 * to show. The code reads the constants from <em>mirrors</em>: weak roots in arrays that it holds
 * as JVM constants, which saves it two loads. Mirror 0 is the piece. A running function keeps its
 * piece in its frame, and the piece keeps all that the mirrors show.
 */
public final class Unit extends NativeFunction {
  /** The quote that says where the code came from. The others are counted from here, from 1. */
  public static final int ORIGIN = Format.CODE_FIRST_QUOTE;

  /** Sites are numbered by fixnums, so that a frame can hold one. */
  public static final int NO_SITE = Word.NIL;

  /**
   * An overflow of a larger stack is reported as it stands, without the variables of hot calls: the
   * JVM would have to deoptimize each of a million frames itself, which takes half a minute.
   */
  private static final int DEEPEST_DEOPTIMIZED_OVERFLOW = 1 << 17;

  /** The function or the loop that hot code was made for. */
  public interface Owner {
    /** Something that the code assumed is about to change. This may not allocate. */
    void invalidated(Unit unit, int object, Aspect aspect);

    /**
     * The code has left so many calls to the interpreter at a form. This may not allocate.
     *
     * @return the time, for {@link #chargeSince}
     */
    long gaveUp(DeoptCause cause, int form, int calls);

    /** The interpreter has finished those calls. */
    void chargeSince(long time);

    /** The name that the function is called by, or {@code nil}; for a loop, a fixnum. */
    int name();
  }

  /** A form, by its index in the quote vector, and the site around it. */
  public record SiteRow(int quote, int outer) {}

  /** What the back end has found out while it wrote the code. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Tables(
      List<Datum> quotes, int[] aspects, List<SiteRow> sites, List<Checkpoint> checkpoints) {}

  public final Machine machine;
  public final UnboxedNumbers numbers;

  final Linker linker;
  final Mode mode;

  /** Read by open code after each open call. */
  boolean valid = true;

  private final Vm vm;
  private final Heap heap;
  private final int minArgs;
  private final int maxArgs;
  private final int frameWords;
  private final int constants;
  private final List<RootBlock> mirrors = new ArrayList<>();
  private final List<NamedCallee> callees = new ArrayList<>();
  private final List<RootBlock> caches = new ArrayList<>();

  /** For each quote, the bits of the {@link Aspect}s that are watched. */
  private int[] aspects = {};

  private List<SiteRow> sites = List.of();
  private List<Checkpoint> checkpoints = List.of();
  private @Nullable Entry entry;
  private @Nullable Owner owner;
  private int size;

  public Unit(Vm vm, Procedure procedure, int frameWords, int constants) {
    this.vm = vm;
    this.heap = vm.heap;
    this.linker = Linker.of(vm);
    this.mode = procedure.mode();
    this.minArgs = procedure.minArgs();
    this.maxArgs = procedure.maxArgs();
    this.frameWords = frameWords;
    this.constants = constants;
    for (int left = constants + 1; left > 0; left -= Roots.MAX_BLOCK_WORDS) {
      mirrors.add(vm.roots.newWeakBlock("compiled code", Math.min(left, Roots.MAX_BLOCK_WORDS)));
    }
    this.numbers = new UnboxedNumbers(heap, new long[1]);
    this.machine =
        new Machine(
            vm,
            heap,
            vm.roots,
            vm.exits,
            vm.safePoints,
            Deoptimizer.of(vm),
            FunctionValues.of(vm),
            this,
            mirrorBlock(0),
            linker.extraArguments);
    CompiledSites.install(vm);
  }

  /** The entry of a code piece, if it is compiled. */
  static @Nullable Entry entryOf(Vm vm, int code) {
    Unit unit = of(vm, code);
    return unit == null ? null : unit.entry();
  }

  /** The same, if it takes so many arguments. */
  public static @Nullable Entry entryOf(Vm vm, int code, int count) {
    Unit unit = of(vm, code);
    return unit != null && unit.accepts(count) ? unit.entry() : null;
  }

  static @Nullable Unit of(Vm vm, int code) {
    NativeFunction function = vm.codes.isPredefined(code) ? null : vm.codes.function(code);
    if (function instanceof Stub stub && stub.target() != Word.NIL) {
      return of(vm, stub.target());
    }
    return function instanceof Unit unit ? unit : null;
  }

  /** Makes the code piece. */
  public void install(Entry compiled, int bytes, Datum name, Datum origin, Tables tables) {
    entry = compiled;
    compiled.limitWays(minArgs, maxArgs, mode == Mode.CLOSED);
    size = bytes;
    aspects = tables.aspects();
    sites = tables.sites();
    checkpoints = tables.checkpoints();
    List<Datum> quotes = tables.quotes();
    int piece = vm.codes.newCode(name.word(), this, 1 + quotes.size());
    heap.setSlot(piece, ORIGIN, origin.word());
    mirrorBlock(0)[0] = piece;
    for (int i = 1; i <= quotes.size(); i++) {
      heap.setSlot(piece, ORIGIN + i, quotes.get(i - 1).word());
      if (i <= constants) {
        mirrorBlock(i)[i % Roots.MAX_BLOCK_WORDS] = quotes.get(i - 1).word();
      }
    }
    linker.add(this);
  }

  public void setOwner(Owner owner) {
    this.owner = owner;
  }

  @Nullable Owner owner() {
    return owner;
  }

  public int piece() {
    return mirror(0);
  }

  public Entry entry() {
    return Objects.requireNonNull(entry);
  }

  public int[] mirrorBlock(int mirror) {
    return mirrors.get(mirror / Roots.MAX_BLOCK_WORDS).words;
  }

  int mirror(int mirror) {
    return heap.readWeak(mirrorBlock(mirror), mirror % Roots.MAX_BLOCK_WORDS);
  }

  int quote(int index) {
    return heap.slot(piece(), ORIGIN + index);
  }

  /** The form of a site; {@code nil} for none. */
  int formAt(int site) {
    return site == NO_SITE ? Word.NIL : quote(sites.get(Word.fixnumValue(site)).quote());
  }

  int siteAround(int site) {
    return sites.get(Word.fixnumValue(site)).outer();
  }

  Checkpoint checkpoint(int number) {
    return checkpoints.get(number);
  }

  boolean isLoop() {
    return owner != null && Word.isFixnum(owner.name());
  }

  /** A link that follows the definition of the symbol in a mirror. */
  public CallLink newLink(int mirror, int count) {
    NamedCallee callee = new NamedCallee(vm, this, mirror, count);
    callees.add(callee);
    return callee.link;
  }

  public PropertyCache newCache() {
    PropertyCache cache = vm.objects().newCache();
    caches.add(cache.block());
    return cache;
  }

  public MethodCache newMethodCache() {
    MethodCache cache = vm.objects().newMethodCache();
    caches.add(cache.block());
    return cache;
  }

  /** Makes the interpreter's frame for a call of hot code's source; returns the count. */
  int pushCall(int sp, int a, int b, int c, int d) {
    return linker.push(sp, vm.codes.name(piece()), quote(0), a, b, c, d);
  }

  /** Called in place of the code when the stack must grow, or work is waiting. */
  public int enterSlowly(int sp, int a, int b, int c, int d) {
    int base = sp + CallStack.FRAME_WORDS;
    // The name alone makes a frame for the profiler to see; the piece would promise a site.
    int count = linker.push(sp, vm.codes.name(piece()), CallStack.FRAME, a, b, c, d);
    vm.roots.stack[base + count] = Word.ABSENT; // Ends the arguments, for reports.
    vm.roots.stack[base + count + 1] = piece();
    if (!pollToEnter(base + count + 2)) {
      vm.roots.stack[sp + 1] = quote(0);
      Step.Kind call = heap.isCons(quote(0)) ? Step.Kind.INTERPRETED_CALL : Step.Kind.CALL;
      return isLoop() ? Word.ABSENT : machine.deoptimizer().deferCall(call, sp, count);
    }
    vm.safePoints.givePass();
    Entry code = entry() instanceof HotEntry hot ? hot.bare() : entry();
    return linker.call(code, sp, base, count);
  }

  /** False if hot code must leave the call to the interpreter. */
  private boolean pollToEnter(int top) {
    if (top > DEEPEST_DEOPTIMIZED_OVERFLOW && vm.speculating) {
      vm.roots.top = top;
      vm.speculating = false;
      try {
        heap.reserveStack(top + frameWords);
      } finally {
        vm.speculating = true;
      }
    }
    try {
      vm.safePoints.poll(top, frameWords);
      return !mode.isHot() || !vm.safePoints.isObserved();
    } catch (Restart restart) {
      return false;
    }
  }

  void addWatchedTo(WatchedObjects watched) {
    for (int i = 0; i < aspects.length && piece() != Word.CLEARED; i++) {
      if (aspects[i] != 0) {
        watched.add(quote(i + 1), aspects[i]);
      }
    }
  }

  boolean watches(int word, Aspect aspect) {
    for (int i = 0; i < aspects.length && piece() != Word.CLEARED; i++) {
      if ((aspects[i] & aspect.bit) != 0 && quote(i + 1) == word) {
        return true;
      }
    }
    return false;
  }

  void dependencyChanging(int word, Aspect aspect) {
    for (NamedCallee callee : callees) {
      callee.link.entry = callee;
    }
    if (owner != null) {
      invalidate();
      owner.invalidated(this, word, aspect);
    }
  }

  /** The calls that are in progress deoptimize as soon as they go on. */
  void invalidate() {
    valid = false;
    machine.deoptimizer().disturbed = true;
    linker.remove(this);
  }

  @Override
  public int minArgs() {
    return minArgs;
  }

  @Override
  public int maxArgs() {
    return maxArgs;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int apply(int base, int count) {
    return linker.call(entry(), base, base, count);
  }

  @Override
  public void release() {
    linker.remove(this);
    for (RootBlock block : mirrors) {
      vm.roots.release(block);
    }
    for (RootBlock block : caches) {
      vm.roots.release(block);
    }
  }
}
