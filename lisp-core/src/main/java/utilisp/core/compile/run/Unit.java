package utilisp.core.compile.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.object.PropertyCache;

/**
 * The Java side of a compiled code piece.
 *
 * <p>The piece's quote vector holds its origin, its constants, and what it watches. The code reads
 * the constants from <em>mirrors</em>: weak roots in arrays that it holds as JVM constants, which
 * saves it two loads. Mirror 0 is the piece. A running function keeps its piece in its frame, and
 * the piece keeps all that the mirrors show.
 */
public final class Unit extends NativeFunction {
  /** The quote that says where the code came from. */
  public static final int ORIGIN = Format.CODE_FIRST_QUOTE;

  /** Who is told when code that assumes things about its source is no longer valid. */
  public interface Owner {
    void invalidated(Unit unit);

    /** Where a call goes that has reached the invalid code. */
    Entry fallback();
  }

  public final Machine machine;
  final Linker linker;

  /** Read by guarded code after anything that may have changed a definition. */
  boolean valid = true;

  private final Vm vm;
  private final Heap heap;
  private final int minArgs;
  private final int maxArgs;
  private final int frameWords;
  private final int constants;
  private final List<RootBlock> mirrors = new ArrayList<>();
  private final List<NamedCallee> callees = new ArrayList<>();
  private final List<PropertyCache> caches = new ArrayList<>();
  private @Nullable Entry entry;
  private @Nullable Owner owner;
  private int size;

  public Unit(Vm vm, Procedure procedure, int frameWords, int constants) {
    this.vm = vm;
    this.heap = vm.heap;
    this.linker = Linker.of(vm);
    this.minArgs = procedure.minArgs();
    this.maxArgs = procedure.maxArgs();
    this.frameWords = frameWords;
    this.constants = constants;
    for (int left = constants + 1; left > 0; left -= Roots.MAX_BLOCK_WORDS) {
      mirrors.add(vm.roots.newWeakBlock("compiled code", Math.min(left, Roots.MAX_BLOCK_WORDS)));
    }
    this.machine =
        new Machine(
            vm,
            heap,
            vm.roots,
            vm.exits,
            vm.safePoints,
            this,
            mirrorBlock(0),
            linker.extraArguments);
  }

  /** The entry of a code piece, if it is compiled and takes so many arguments. */
  public static @Nullable Entry entryOf(Vm vm, int code, int count) {
    NativeFunction function = vm.codes.isPredefined(code) ? null : vm.codes.function(code);
    if (function instanceof Stub stub && stub.target() != Word.NIL) {
      return entryOf(vm, stub.target(), count);
    }
    return function instanceof Unit unit && unit.accepts(count) ? unit.entry() : null;
  }

  /** Makes the code piece; {@code quotes} are the constants, and then what is watched. */
  public void install(Entry compiled, int bytes, Datum name, Datum origin, List<Datum> quotes) {
    entry = compiled;
    size = bytes;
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

  /** A link that follows the definition of the symbol in a mirror. */
  public Link newLink(int mirror, int count) {
    NamedCallee callee = new NamedCallee(vm, this, mirror, count);
    callees.add(callee);
    return callee.link;
  }

  public PropertyCache newCache() {
    PropertyCache cache = vm.objects().newCache();
    caches.add(cache);
    return cache;
  }

  /** Called in place of the code when the stack must grow, work is waiting, or it is invalid. */
  public int enterSlowly(int sp, int a, int b, int c, int d) {
    int base = sp + CallStack.FRAME_WORDS;
    int count = linker.push(sp, piece(), CallStack.FRAME, a, b, c, d);
    vm.safePoints.poll(base + count, frameWords);
    vm.roots.stack[sp + 1] = piece();
    vm.roots.stack[sp] = Word.NIL;
    if (valid) {
      vm.safePoints.givePass();
    }
    return linker.call(valid ? entry() : Objects.requireNonNull(owner).fallback(), base, count);
  }

  void addWatchedTo(AddressMap watched) {
    int piece = piece();
    for (int i = firstWatched(); piece != Word.CLEARED && i < heap.payloadWords(piece); i++) {
      watched.put(heap.slot(piece, i), 1);
    }
  }

  boolean watches(int word) {
    int piece = piece();
    for (int i = firstWatched(); piece != Word.CLEARED && i < heap.payloadWords(piece); i++) {
      if (heap.slot(piece, i) == word) {
        return true;
      }
    }
    return false;
  }

  private int firstWatched() {
    return ORIGIN + 1 + constants;
  }

  void dependencyChanged() {
    for (NamedCallee callee : callees) {
      callee.link.entry = callee;
    }
    if (owner != null) {
      valid = false;
      linker.remove(this);
      owner.invalidated(this);
    }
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
    return linker.call(entry(), base, count);
  }

  @Override
  public void release() {
    linker.remove(this);
    for (RootBlock block : mirrors) {
      vm.roots.release(block);
    }
    for (PropertyCache cache : caches) {
      cache.release();
    }
  }
}
