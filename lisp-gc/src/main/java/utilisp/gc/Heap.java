package utilisp.gc;

import org.jspecify.annotations.Nullable;

/**
 * A collected heap, as the language sees it: predicates, accessors and allocators over one array.
 *
 * <p><b>The rooting rule.</b> Any method that makes an object may collect and move every other. A
 * word held across such a call must live in a {@link Root} and be read again afterwards. The
 * allocators protect their own arguments.
 *
 * <p>Predicates take any value, but no marker. Accessors check neither type nor index. All slot
 * traffic goes through {@link #load} and {@link #store}, where a collector puts its barriers; a
 * process that uses one collector loads one implementation of each, which the JVM then inlines.
 */
public abstract class Heap implements HeapView {
  public final HeapOptions options;
  public final Roots roots;
  public final GcMonitor monitor;
  public final Weakness weakness;

  /** The heap itself. Replaced when it grows: never hold it across an allocation. */
  public int[] memory = new int[0];

  private HeapClient client = new HeapClient() {};
  private @Nullable StoreWatcher watcher;
  private boolean accessorsRequired;

  @SuppressWarnings("this-escape") // The parts keep this heap, and use it only later.
  protected Heap(HeapOptions options, GcMonitor monitor) {
    this.options = options;
    this.roots = options.roots() == null ? new Roots(options.stackWords()) : options.roots();
    roots.heap = this;
    this.monitor = monitor;
    this.weakness = new Weakness(this);
  }

  public final void setClient(HeapClient client) {
    this.client = client;
  }

  public final void setWatcher(StoreWatcher watcher) {
    this.watcher = watcher;
  }

  /** Takes over all who listened to another heap, and leaves that unusable. */
  final void succeed(Heap old) {
    client = old.client;
    watcher = old.watcher;
    accessorsRequired = old.accessorsRequired;
    monitor.succeed(old.monitor, old.monitor.allocatedBytes(old) - usedBytes());
    setStress(old.stress());
    old.memory = new int[0];
  }

  /** What to throw when a request cannot be met even after collecting and growing. */
  public final RuntimeException exhausted(long wantedWords) {
    return client.heapExhausted(wantedWords * Word.BYTES);
  }

  /** Names the code of the language that was using the heap when a stack trace was taken. */
  public final String describeCaller(Throwable stackTrace) {
    return client.describeCaller(stackTrace.getStackTrace());
  }

  @Override
  public final int[] memory() {
    return memory;
  }

  // Barriers and addressing

  /** Null if compiled code must call the accessors, as it must wherever there is a barrier. */
  public final @Nullable DirectAccess directAccess() {
    return accessorsRequired ? null : bareLayout();
  }

  /** For a tool that counts what the accessors do. It concerns code that is compiled later. */
  public final void requireAccessors() {
    accessorsRequired = true;
  }

  /** Null unless the accessors do nothing but read and write the array as this describes. */
  protected @Nullable DirectAccess bareLayout() {
    return null;
  }

  /** Reads a slot. */
  protected int load(int cell) {
    return memory[cell];
  }

  /** Reads a slot that does not keep its object alive, or does so only while a key lives. */
  protected int loadWeak(int cell) {
    return load(cell);
  }

  /** Writes a slot of the object {@code holder}. */
  protected void store(int holder, int cell, int word) {
    memory[cell] = word;
  }

  /** Reads a cell of a weak {@link RootBlock}. */
  public int readWeak(int[] block, int index) {
    return block[index];
  }

  /** The address of the first field of a cons or a symbol. */
  protected abstract int fields(int consOrSymbol);

  /** The address of the payload of any other object but a vector or a reference. */
  public abstract int payload(int object);

  /** The address of a vector's element 0. */
  protected abstract int elements(int vector);

  // Types

  public abstract boolean isCons(int value);

  public abstract boolean isSymbol(int value);

  /** The same as {@code kindOf(value) == kind}, for a kind that has a payload or for a vector. */
  public abstract boolean is(Kind kind, int value);

  public final boolean isString(int value) {
    return is(Kind.STRING, value);
  }

  public final boolean isVector(int value) {
    return is(Kind.VECTOR, value);
  }

  // Conses

  public abstract int cons(int car, int cdr);

  /** Not negative if so many conses can be made with {@link #consInRoom}. */
  public abstract int roomAfterConses(int count);

  /** A cons for which there is known to be room. Nothing moves. */
  public abstract int consInRoom(int car, int cdr);

  public final int car(int cons) {
    return load(fields(cons) + Format.CAR);
  }

  public final int cdr(int cons) {
    return load(fields(cons) + Format.CDR);
  }

  public final void setCar(int cons, int value) {
    if (watcher != null) {
      watcher.carChanging(cons);
    }
    store(cons, fields(cons) + Format.CAR, value);
  }

  public final void setCdr(int cons, int value) {
    if (watcher != null) {
      watcher.cdrChanging(cons);
    }
    store(cons, fields(cons) + Format.CDR, value);
  }

  /** {@link #setCdr} for a cons that no program has seen yet, and so no watcher cares about. */
  public final void setFreshCdr(int cons, int value) {
    store(cons, fields(cons) + Format.CDR, value);
  }

  // Symbols

  /** An unbound, undefined symbol without properties. */
  public abstract int newSymbol(int name);

  /** The value, or {@link Word#UNBOUND}. */
  public final int value(int symbol) {
    return load(fields(symbol) + Format.SYMBOL_VALUE);
  }

  public final void setValue(int symbol, int value) {
    store(symbol, fields(symbol) + Format.SYMBOL_VALUE, value);
  }

  /** The definition, {@link Word#UNBOUND}, or the evaluator's marker for a special form. */
  public final int definition(int symbol) {
    return load(fields(symbol) + Format.SYMBOL_DEFINITION);
  }

  public final void setDefinition(int symbol, int definition) {
    if (watcher != null) {
      watcher.definitionChanging(symbol);
    }
    store(symbol, fields(symbol) + Format.SYMBOL_DEFINITION, definition);
  }

  public final int plist(int symbol) {
    return load(fields(symbol) + Format.SYMBOL_PLIST);
  }

  public final void setPlist(int symbol, int plist) {
    if (watcher != null) {
      watcher.plistChanging(symbol);
    }
    store(symbol, fields(symbol) + Format.SYMBOL_PLIST, plist);
  }

  public final int name(int symbol) {
    return load(fields(symbol) + Format.SYMBOL_NAME);
  }

  public final void setName(int symbol, int name) {
    if (watcher != null) {
      watcher.textChanging(symbol);
    }
    store(symbol, fields(symbol) + Format.SYMBOL_NAME, name);
  }

  // Vectors and references

  /** A vector of {@code nil}s. */
  public abstract int newVector(int length);

  public abstract int vectorLength(int vector);

  public final int element(int vector, int index) {
    return load(elements(vector) + index);
  }

  public final void setElement(int vector, int index, int value) {
    store(vector, elements(vector) + index, value);
  }

  /** The one reference to this element. It may allocate. */
  public abstract int reference(int vector, int index);

  public abstract int referredVector(int reference);

  public abstract int referredIndex(int reference);

  public abstract int deref(int reference);

  public abstract void setReferent(int reference, int value);

  // Objects with a payload

  /**
   * An object whose payload is all zero, which in a slot is {@code nil}. A meta-object must get its
   * {@link Format} fields before the first object that it describes is made.
   *
   * @param kind not one that has an allocator of its own
   */
  public abstract int allocate(Kind kind, int payloadWords);

  /** A flonum if that is quickly made, and otherwise {@code nil}. Nothing moves. */
  public int flonumInRoom(long bits) {
    return Word.NIL;
  }

  /** A zeroed {@link Kind#OBJECT} of the size that the layout gives, with its layout set. */
  public abstract int newObject(int layout);

  /** Exactly the number of words asked for when the object was made. */
  public abstract int payloadWords(int object);

  public final int slot(int object, int offset) {
    return load(payload(object) + offset);
  }

  public final void setSlot(int object, int offset, int value) {
    store(object, payload(object) + offset, value);
  }

  public final int raw(int object, int offset) {
    return memory[payload(object) + offset];
  }

  public final void setRaw(int object, int offset, int bits) {
    memory[payload(object) + offset] = bits;
  }

  /** Must precede a store into a string that a program may have seen. */
  public final void noteStringChange(int string) {
    if (watcher != null) {
      watcher.textChanging(string);
    }
  }

  // The root stack

  public final RootScope openScope() {
    return new RootScope(this);
  }

  /** Makes the stack at least this many words long. It moves no object. */
  public final void reserveStack(int words) {
    if (words > roots.limit() && !roots.grow(words)) {
      throw client.stackExhausted();
    }
  }

  /** Pushes a word and returns its cell in {@link Roots#stack}. */
  public final int push(int word) {
    int cell = roots.top;
    reserveStack(cell + 1);
    roots.stack[cell] = word;
    roots.top = cell + 1;
    return cell;
  }

  /** Pops a word that is not part of a binding. */
  public final int pop() {
    return roots.stack[--roots.top];
  }

  /** Pushes the symbol's old value and, above it, the bound symbol; then stores the new value. */
  public final void bind(int symbol, int value) {
    push(value(symbol));
    push(Word.boundSymbol(symbol));
    setValue(symbol, value);
  }

  /** Pops the stack down to {@code base}, undoing the bindings on the way. */
  public final void unwindTo(int base) {
    int[] stack = roots.stack;
    for (int cell = roots.top - 1; cell > base; cell--) {
      if (Word.isBoundSymbol(stack[cell])) {
        setValue(Word.symbolOf(stack[cell]), stack[--cell]);
      }
    }
    roots.top = base;
  }

  // The collector

  /** A full collection: afterwards nothing unreachable is left. */
  public abstract void collect();

  /** The smallest piece of work that the collector has. */
  public void step() {
    collect();
  }

  /** Collects at every {@code period}th allocation from now on, or as usual if it is 0. */
  public abstract void setStress(int period);

  public abstract int stress();

  /** Grows the heap to at least this size; false if it cannot, or is that large already. */
  public abstract boolean growTo(long bytes);

  /** The heap doubles at the latest when live data exceed this share of it after a collection. */
  public abstract void setGrowthPercent(int percent);

  /** Bytes taken by objects, live or not yet collected. */
  public abstract long usedBytes();

  public final long sizeBytes() {
    return (long) memory.length * Word.BYTES;
  }

  /** Changes whenever an object that the program has seen may have left its address. */
  public abstract long moveEpoch();

  /**
   * The bits by which a table hashes an object that has no name or value: by default its address.
   */
  public int identity(int pointer) {
    return pointer;
  }

  /**
   * Whether an object keeps its {@link #identity} for as long as {@link #tenuredEpoch} stays the
   * same. Any other keeps it until {@link #moveEpoch} changes.
   */
  public boolean isTenured(int pointer) {
    return true;
  }

  public long tenuredEpoch() {
    return moveEpoch();
  }
}
