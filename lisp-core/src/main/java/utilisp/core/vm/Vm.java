package utilisp.core.vm;

import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.RootScope;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.table.Tables;

/**
 * One Lisp. It shares nothing with another, and belongs to one thread at a time; only {@link
 * SafePoints} may be used from others.
 *
 * <p>Every method that evaluates or calls may move every object. A non-local exit leaves it as an
 * {@link Unwind}, but for the {@code try} forms, which return {@code Word.SIGNAL}. A built-in may
 * return that as it is, which is much faster where exits are common, as in mapping functions.
 */
public final class Vm {
  public static final int NO_BUILTIN = -1;

  /**
   * Java stack for each word of root stack. All recursion pushes roots or calls {@link
   * #checkDepth}, so a thread with this much runs out of root stack first.
   */
  private static final int JAVA_BYTES_PER_STACK_WORD = 512;

  private static final int JAVA_STACK_RESERVE = 16 << 20;

  /** What one level of a built-in's recursion counts as. */
  private static final int STACK_WORDS_PER_LEVEL = 2;

  /** Replaced between top-level forms by {@code gc-use}: see {@link HeapUser}. */
  public Heap heap;

  public final HeapMoves moves = new HeapMoves(this);
  public final Roots roots;
  public final Host host;
  public final Errors errors;
  public final Check check;
  public final Exits exits;
  public final SafePoints safePoints;
  public final CallStack calls;
  public final SymbolTable symbols;
  public final Codes codes;
  public final Evaluator interpreter;
  public final Parts parts = new Parts();

  /** The number of the built-in that is running, which its errors name. */
  public int builtin = NO_BUILTIN;

  /**
   * Whether what runs may yet be thrown away, and so must not be noticed: no handler, hook or
   * report runs, and a {@link Restart} is thrown instead.
   */
  public boolean speculating;

  /** The top-level form that is being loaded, if any. */
  public @Nullable SourcePlace place;

  final UpperParts upper;

  private final int[] known;
  private final int[] globals;
  private @Nullable Tables tables;
  private @Nullable ObjectStore objects;

  /** A Lisp with its symbols and built-ins, but no streams or tables yet: see {@code Boot}. */
  @SuppressWarnings("NullAway") // The parts keep this Vm, and use it only later.
  public Vm(Heap heap, Host host, UpperParts upper) {
    this.heap = heap;
    this.roots = heap.roots;
    this.host = host;
    this.upper = upper;
    roots.giveBlocksToHeap();
    known = roots.newBlock("predefined symbols", Known.values().length).words;
    globals = roots.newBlock("system data", Global.values().length).words;
    errors = new Errors(this);
    check = new Check(this, errors);
    exits = new Exits(this);
    safePoints = new SafePoints(this);
    calls = new CallStack(this);
    symbols = new SymbolTable(this);
    codes = new Codes(this);
    interpreter = upper.newInterpreter(this);

    symbols.start();
    for (Known name : Known.values()) {
      int symbol = symbols.intern(name.lispName());
      known[name.ordinal()] = symbol;
      heap.setValue(symbol, name.start == Known.Start.ITSELF ? symbol : name.start);
    }
    setValue(Known.OBVECTOR, symbols.standard());
    setValue(Known.DEFAULT_OBVECTOR, symbols.standard());
    codes.defineBuiltins();
    heap.monitor.addListener(codes);
    heap.setClient(errors);
  }

  /**
   * The stack size for a thread that runs a Lisp with a root stack of this capacity, as far as the
   * system has the memory.
   */
  public static long threadStackBytes(int stackWords) {
    long wanted = (long) stackWords * JAVA_BYTES_PER_STACK_WORD + JAVA_STACK_RESERVE;
    return Math.min(wanted, MemoryLimits.threadStackBytes());
  }

  public int symbol(Known name) {
    return known[name.ordinal()];
  }

  /** A variable's value; it is an error if it has none. */
  public int value(Known variable) {
    int value = heap.value(symbol(variable));
    if (value == Word.UNBOUND) {
      throw errors.signal(Known.ERR_UNBOUND_VARIABLE, symbol(variable));
    }
    return value;
  }

  /** A variable's value, or {@code nil} if it has none. */
  public int valueOrNil(Known variable) {
    int value = heap.value(symbol(variable));
    return value == Word.UNBOUND ? Word.NIL : value;
  }

  public void setValue(Known variable, int value) {
    heap.setValue(symbol(variable), value);
  }

  public int global(Global cell) {
    return globals[cell.ordinal()];
  }

  public void setGlobal(Global cell, int word) {
    globals[cell.ordinal()] = word;
  }

  public Tables tables() {
    if (tables == null) {
      tables = new Tables(heap, upper.newEquality(this));
    }
    return tables;
  }

  public ObjectStore objects() {
    if (objects == null) {
      objects = new ObjectStore(heap, tables());
    }
    return objects;
  }

  /** Changes the heap, with the stores that belong to it; null for one that is yet to be made. */
  public void setHeap(Heap next, @Nullable Tables itsTables, @Nullable ObjectStore itsObjects) {
    heap = next;
    tables = itsTables;
    objects = itsObjects;
    moves.tellUsers(next);
  }

  /** Called before anything that a program could notice. */
  void requireCommitted() {
    if (speculating) {
      throw new Restart();
    }
  }

  public RootScope openScope() {
    return heap.openScope();
  }

  /** For a built-in that recurses in Java: overflows if so many levels do not fit. */
  public void checkDepth(int depth) {
    if (roots.top + (long) depth * STACK_WORDS_PER_LEVEL > roots.capacity) {
      throw errors.stackExhausted();
    }
  }

  /** A new list. The elements are protected, but must all be fresh when the call is made. */
  public int list(int... elements) {
    int base = roots.top;
    for (int element : elements) {
      heap.push(element);
    }
    int list = Word.NIL;
    while (roots.top > base) {
      list = heap.cons(heap.pop(), list);
    }
    return list;
  }

  public int eval(int form) {
    return orUnwind(tryEval(form));
  }

  public int tryEval(int form) {
    int base = roots.top;
    int caller = builtin;
    return returnTo(base, caller, interpreter.eval(form, base));
  }

  /** Calls a function argument: a code piece, a lambda expression, or a symbol defined as one. */
  public int call(int function, int... arguments) {
    return orUnwind(tryCall(function, arguments));
  }

  public int tryCall(int function, int... arguments) {
    int frame = beginCall(function);
    for (int argument : arguments) {
      heap.push(argument);
    }
    return tryFinishCall(frame);
  }

  public int tryCall(int function, int argument) {
    int frame = beginCall(function);
    heap.push(argument);
    return tryFinishCall(frame);
  }

  /** The same, by the shorter way if there is one. */
  public int tryCallThrough(@Nullable DirectCalls direct, int function, int argument) {
    if (direct == null) {
      return tryCall(function, argument);
    }
    int base = roots.top;
    int caller = builtin;
    return returnTo(base, caller, direct.call(base, function, argument, Word.ABSENT));
  }

  /** Begins a call; push the arguments with {@code heap.push}, then {@link #tryFinishCall}. */
  public int beginCall(int function) {
    int frame = heap.push(Word.NIL);
    heap.push(function);
    return frame;
  }

  public int tryFinishCall(int frame) {
    int caller = builtin;
    int count = roots.top - frame - CallStack.FRAME_WORDS;
    return returnTo(frame, caller, interpreter.apply(frame, count));
  }

  /** A value as it is; an exit under way as an exception. */
  public int orUnwind(int outcome) {
    if (outcome == Word.SIGNAL) {
      throw exits.unwind();
    }
    return outcome;
  }

  private int returnTo(int base, int caller, int outcome) {
    if (outcome == Word.SIGNAL) {
      heap.unwindTo(base);
    }
    roots.top = base;
    builtin = caller;
    return outcome;
  }
}
