package utilisp.core.compile.run;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Vm;
import utilisp.gc.Roots;
import utilisp.gc.StoreWatcher;
import utilisp.gc.Word;

/**
 * Joins one Lisp's compiled code to the rest: it converts between the two calling conventions, and
 * tells units when what they depend on changes.
 *
 * <p>A cons has no bit to say that code depends on it. A set of addresses says so instead, rebuilt
 * from the quote vectors at the first store after objects have moved.
 */
public final class Linker extends HeapUser implements StoreWatcher {
  /** The most arguments that a call through an {@link Entry} can pass. */
  public static final int MOST_ARGUMENTS = 256;

  private static final int DIRECT = Procedure.REGISTER_ARGUMENTS;
  private static final long STALE = -1;

  /**
   * The arguments after the fourth, by position, ended by {@code Word.ABSENT} if there is a fourth.
   * They are no roots: the callee takes them before it does anything else.
   */
  final int[] extraArguments = new int[MOST_ARGUMENTS + 1];

  @Nullable FunctionValues functionValues;

  private final Roots roots;
  private final Set<Unit> units = new LinkedHashSet<>();
  private final WatchedObjects watched = new WatchedObjects();
  private long epoch = STALE;

  private Linker(Vm vm) {
    super(vm);
    this.roots = vm.roots;
  }

  public static Linker of(Vm vm) {
    Linker linker = vm.parts.get(Linker.class);
    if (linker == null) {
      linker = vm.parts.put(Linker.class, new Linker(vm));
      vm.heap.setWatcher(linker);
    }
    return linker;
  }

  /** Calls an entry, with its frame at {@code sp}, on the arguments from {@code base} on. */
  public int call(Entry entry, int sp, int base, int count) {
    passExtras(base, count);
    return entry.call(
        sp, at(base, 0, count), at(base, 1, count), at(base, 2, count), at(base, 3, count));
  }

  /** The same from speculating code. */
  public int callClosed(Entry entry, int sp, int base, int count) {
    passExtras(base, count);
    return entry.callClosed(
        sp, at(base, 0, count), at(base, 1, count), at(base, 2, count), at(base, 3, count));
  }

  private int at(int base, int position, int count) {
    return position < count ? roots.stack[base + position] : Word.ABSENT;
  }

  private void passExtras(int base, int count) {
    if (count >= DIRECT) {
      System.arraycopy(roots.stack, base + DIRECT, extraArguments, DIRECT, count - DIRECT);
      extraArguments[count] = Word.ABSENT;
    }
  }

  /** Makes the interpreter's frame of an entry's arguments; returns their count. */
  public int push(int frame, int name, int function, int a, int b, int c, int d) {
    int[] stack = roots.stack;
    int base = frame + CallStack.FRAME_WORDS;
    stack[frame] = name;
    stack[frame + 1] = function;
    stack[base] = a;
    stack[base + 1] = b;
    stack[base + 2] = c;
    stack[base + 3] = d;
    if (d == Word.ABSENT) {
      return c != Word.ABSENT ? 3 : b != Word.ABSENT ? 2 : a != Word.ABSENT ? 1 : 0;
    }
    int count = DIRECT;
    for (; extraArguments[count] != Word.ABSENT; count++) {
      stack[base + count] = extraArguments[count];
    }
    return count;
  }

  @Override
  protected void heapChanged() {
    epoch = STALE;
  }

  void add(Unit unit) {
    units.add(unit);
    if (epoch == heap.moveEpoch()) {
      unit.addWatchedTo(watched);
    }
  }

  void remove(Unit unit) {
    units.remove(unit);
  }

  /** Reaches also the code that its function has dropped, but that some call is still in. */
  public void invalidateHotCode() {
    for (Unit unit : List.copyOf(units)) {
      if (unit.owner() != null) {
        unit.invalidate();
      }
    }
  }

  @Override
  public void carChanging(int cons) {
    changing(cons, Aspect.CAR);
  }

  @Override
  public void cdrChanging(int cons) {
    changing(cons, Aspect.CDR);
  }

  @Override
  public void definitionChanging(int symbol) {
    changing(symbol, Aspect.DEFINITION);
    if (functionValues != null) {
      functionValues.definitionChanging(symbol);
    }
  }

  @Override
  public void plistChanging(int symbol) {
    changing(symbol, Aspect.PROPERTY_LIST);
  }

  @Override
  public void textChanging(int stringOrSymbol) {
    changing(stringOrSymbol, Aspect.TEXT);
  }

  /** Tells the units that depend on this aspect of an object. */
  public void changing(int word, Aspect aspect) {
    if (epoch != heap.moveEpoch() || watched.mayContain(word, aspect.bit)) {
      checkSlowly(word, aspect);
    }
  }

  private void checkSlowly(int word, Aspect aspect) {
    if (epoch != heap.moveEpoch()) {
      rebuild();
    }
    if (watched.contains(word, aspect.bit)) {
      tellUnits(word, aspect);
    }
  }

  private void tellUnits(int word, Aspect aspect) {
    boolean told = false;
    for (Unit unit : List.copyOf(units)) {
      if (unit.watches(word, aspect)) {
        unit.dependencyChanging(word, aspect);
        told = true;
      }
    }
    if (!told) {
      epoch = STALE; // Left by a unit that is gone; it would cost this search at every store.
    }
  }

  private void rebuild() {
    epoch = heap.moveEpoch();
    watched.clear();
    for (Unit unit : units) {
      unit.addWatchedTo(watched);
    }
  }
}
