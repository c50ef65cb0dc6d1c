package utilisp.gc.collector.plugin;

import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;
import utilisp.gc.driver.HeapSpan;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.heap.fusuma.WordMap;
import utilisp.gc.plugin.PluginHeap;
import utilisp.gc.weak.Tracer;
import utilisp.gc.weak.WeakPhases;

/**
 * The fusuma heap for a plug-in. It hides the tags of pointers and the waiting lists of ephemerons,
 * and keeps its own record of where objects are, by which it refuses a wrong call at once.
 *
 * <p>A slot is the address of a field, or the complement of a root's number.
 */
final class HostedHeap implements PluginHeap {
  private final FusumaHeap heap;

  /** The words of objects, and their first words. */
  private final WordMap taken;

  private final WordMap starts;
  private int usedWords;

  /** No object begins at or above this address, so a search need not cross the empty top. */
  private int emptyFrom;

  // How often each has happened.
  private long traces;
  private long moves;
  private long frees;

  /** The words scanned since the latest trace ended, and in that trace. */
  private long scannedWords;

  private long tracedWords;

  /** A weak object has been scanned since the latest trace ended, and waits for the next end. */
  private boolean weakObjectsWait;

  /** The listeners have the heap, at the end of a pass. */
  private boolean reporting;

  HostedHeap(FusumaHeap heap) {
    this.heap = heap;
    taken = new WordMap(heap.size());
    starts = new WordMap(heap.size());
  }

  // Words and objects

  @Override
  public int start() {
    return Word.FIXED_WORDS;
  }

  @Override
  public int end() {
    return heap.size();
  }

  @Override
  public int objectFrom(int address) {
    int from = Math.max(start(), address);
    int object = starts.nextSet(from, emptyFrom);
    if (object < emptyFrom) {
      return object;
    }
    emptyFrom = Math.min(emptyFrom, from);
    return end();
  }

  @Override
  public int freeFrom(int address) {
    return taken.nextClear(Math.max(start(), address), end());
  }

  @Override
  public int sizeOf(int object) {
    return Header.size(heap.memory(), object, header(object));
  }

  @Override
  public boolean isMeta(int object) {
    return Header.isMeta(header(object));
  }

  @Override
  public boolean isMarked(int object) {
    return Header.isMarked(header(object));
  }

  @Override
  public void setMarked(int object, boolean marked) {
    if (marked != isMarked(object)) {
      heap.memory()[object] = wake(object) ^ Header.MARK;
    }
  }

  /** An object's header, wherever that is: in place, in a waiting ephemeron or in its copy. */
  private int header(int object) {
    int word = firstWord(object);
    if (WeakPhases.isAwaited(word)) {
      return heap.weakPhases.displaced(word);
    }
    return Word.isPointer(word) ? heap.memory()[Word.address(word)] : word;
  }

  /** Puts the header of an object that is reached back in place, and returns it. */
  private int wake(int object) {
    int word = firstWord(object);
    if (Word.isPointer(word)) {
      throw new BrokenRule(
          "the object at "
              + object
              + " has been copied to "
              + Word.address(word)
              + "; use the copy");
    }
    return WeakPhases.isAwaited(word) ? heap.weakPhases.wake(object) : word;
  }

  private int firstWord(int object) {
    if (!isObject(object)) {
      throw new BrokenRule("no object begins at " + object + ": " + whyNoObject(object));
    }
    return heap.memory()[object];
  }

  private boolean isObject(int address) {
    return address >= start() && address < end() && starts.get(address);
  }

  private String whyNoObject(int address) {
    if (address == NONE) {
      return "that is PluginHeap.NONE";
    }
    if (address < 0) {
      return "that may be a root's slot, whose object target gives";
    }
    if (address >= end() || address < start()) {
      return bounds();
    }
    return taken.get(address) ? "that is inside one" : "that word is free";
  }

  private String bounds() {
    return "the heap is from " + start() + " up to " + end();
  }

  /** Between pauses the system holds addresses outside the roots, and hashes by them. */
  private void requirePause(String method) {
    if (!heap.monitor.isPaused()) {
      throw new BrokenRule(
          method
              + " was called outside a pause, which is when the system calls collect, step or grown."
              + " Return NO_ROOM from allocate to ask for one");
    }
  }

  // Pointers

  static int objectOf(int word) {
    return Pointer.isMovable(word) ? Word.address(word) : NONE;
  }

  @Override
  public void forEachRoot(IntConsumer action) {
    ObjectModel.forEachFixedSlot(cell -> giveIfPointer(cell, action));
    heap.roots.forEachStrong(root -> giveIfPointer(~root, action));
  }

  @Override
  public void forEachWeakRoot(IntConsumer action) {
    heap.roots.forEachWeak(root -> giveIfPointer(~root, action));
  }

  @Override
  public void scan(int object, IntConsumer action) {
    int header = wake(object);
    scannedWords += Header.size(heap.memory(), object, header);
    if (Header.isWeak(header)) {
      weakObjectsWait = true;
      heap.weakPhases.discover(Pointer.to(object, header), Header.kind(header));
    } else {
      forEachSlot(object, action);
    }
  }

  @Override
  public void forEachSlot(int object, IntConsumer action) {
    int[] memory = heap.memory();
    int header = header(object);
    if (Header.is(Kind.OBJECT, header)) {
      requireLayout(memory, object, memory[ObjectModel.payload(object, header)]);
    }
    if (Header.isWeak(header)) {
      WeakFormat.forEachProgramSlot(
          Header.kind(header),
          ObjectModel.payload(object, header),
          cell -> giveIfPointer(cell, action));
    } else {
      heap.model.forEachSlot(memory, object, header, cell -> giveIfPointer(cell, action));
    }
  }

  private void requireLayout(int[] memory, int object, int layout) {
    if (!leadsTo(Kind.LAYOUT, layout)
        || !leadsTo(Kind.PROPERTY_MAP, memory[Pointer.payload(layout) + Format.LAYOUT_MAP])) {
      throw new BrokenRule(
          "the slots of the object at "
              + object
              + " cannot be found: its meta-objects were updated, moved or freed too soon");
    }
  }

  private boolean leadsTo(Kind kind, int word) {
    int object = objectOf(word);
    return object < end() && starts.get(object) && Header.is(kind, header(object));
  }

  private void giveIfPointer(int slot, IntConsumer action) {
    if (target(slot) != NONE) {
      action.accept(slot);
    }
  }

  @Override
  public int target(int slot) {
    return objectOf(Word.symbolOf(wordIn(slot)));
  }

  @Override
  public void setTarget(int slot, int address) {
    if (target(slot) == NONE) {
      throw new BrokenRule("setTarget was given a slot that points to no object");
    }
    if (address < start() || address >= end()) {
      throw new BrokenRule("setTarget was given the address " + address + ": " + bounds());
    }
    int moved = Pointer.moved(wordIn(slot), address);
    if (slot < 0) {
      heap.roots.set(~slot, moved);
    } else {
      heap.memory()[slot] = moved;
    }
  }

  private int wordIn(int slot) {
    return slot < 0 ? heap.roots.get(~slot) : heap.memory()[slot];
  }

  @Override
  public void traceWeak(IntPredicate isReached, IntUnaryOperator trace) {
    requirePause("traceWeak");
    Tracer tracer =
        new Tracer() {
          @Override
          public boolean isReached(int pointer) {
            return !Pointer.isMovable(pointer) || isReached.test(Word.address(pointer));
          }

          @Override
          public int trace(int pointer) {
            return Pointer.isMovable(pointer)
                ? Pointer.moved(pointer, requireTraced(trace.applyAsInt(Word.address(pointer))))
                : pointer;
          }

          @Override
          public void drain() {
            // A plug-in's trace leaves nothing for later.
          }
        };
    long visits = heap.weakPhases.finish(tracer);
    traces++;
    weakObjectsWait = false;
    tracedWords = Math.min(scannedWords, usedWords);
    scannedWords = 0;
    passEnded("settle weak objects", visits, "visits");
  }

  private int requireTraced(int address) {
    if (!isObject(address)) {
      throw new BrokenRule(
          "the trace that was given to traceWeak returned "
              + address
              + " in place of the object's address: "
              + whyNoObject(address));
    }
    return address;
  }

  // Moving and freeing

  @Override
  public void move(int object, int to) {
    requirePause("move");
    int words = Header.size(heap.memory(), object, wake(object));
    if (to != object) {
      vacate(object, object + words);
      occupy("move was given", to, words);
      System.arraycopy(heap.memory(), object, heap.memory(), to, words);
      heap.poisonVacated(new HeapSpan(object, object + words), to, to + words);
      moves++;
    }
  }

  @Override
  public void copy(int object, int to) {
    requirePause("copy");
    int header = wake(object);
    int words = Header.size(heap.memory(), object, header);
    occupy("copy was given", to, words);
    System.arraycopy(heap.memory(), object, heap.memory(), to, words);
    heap.memory()[object] = Pointer.to(to, header);
    moves++;
  }

  @Override
  public int copyOf(int object) {
    return objectOf(firstWord(object));
  }

  @Override
  public void free(int from, int to) {
    requirePause("free");
    if (from < start() || to > end() || from > to || isInsideObject(from) || isInsideObject(to)) {
      throw new BrokenRule(
          "free was given the words from "
              + from
              + " up to "
              + to
              + ", which cut an object or are no part of the heap");
    }
    for (int at = taken.nextSet(from, to); heap.stress() > 0 && at < to; ) {
      int stop = taken.nextClear(at, to);
      heap.poison(at, stop);
      at = taken.nextSet(stop, to);
    }
    vacate(from, to);
    frees++;
  }

  private boolean isInsideObject(int address) {
    return address < end() && taken.get(address) && !starts.get(address);
  }

  /** Records a new object, or refuses its place in words that begin with {@code what}. */
  void occupy(String what, int address, int words) {
    boolean inHeap = address >= start() && words <= end() - address;
    if (!inHeap || taken.nextSet(address, address + words) < address + words) {
      throw new BrokenRule(
          what
              + " the address "
              + address
              + " for "
              + words
              + " words, but "
              + (inHeap ? "an object is at " + taken.nextSet(address, end()) : bounds()));
    }
    taken.set(address, address + words);
    starts.set(address, address + 1);
    emptyFrom = Math.max(emptyFrom, address + 1);
    usedWords += words;
  }

  private void vacate(int from, int to) {
    usedWords -= taken.clear(from, to);
    starts.clear(from, to);
  }

  // Reports

  @Override
  public void passEnded(String name, long count, String unit) {
    beginReport("passEnded", name, unit);
    heap.passEnded(name, count, unit);
    reporting = false;
  }

  @Override
  public void scanEnded(String name, long count, String unit) {
    beginReport("scanEnded", name, unit);
    heap.scanEnded(name, count, unit);
    reporting = false;
  }

  private void beginReport(String method, String name, String unit) {
    requirePause(method);
    Objects.requireNonNull(name, "the name of a pass");
    Objects.requireNonNull(unit, "the unit of a pass");
    reporting = true;
  }

  // For the host

  boolean isReporting() {
    return reporting;
  }

  boolean weakObjectsWait() {
    return weakObjectsWait;
  }

  void prepareToGrow(int heapWords) {
    taken.cover(heapWords);
    starts.cover(heapWords);
  }

  int usedWords() {
    return usedWords;
  }

  List<HeapSpan> spans() {
    return taken.spans(end());
  }

  long traces() {
    return traces;
  }

  long tracedWords() {
    return tracedWords;
  }

  long moves() {
    return moves;
  }

  /** Counts the calls that moved or freed something. */
  long changes() {
    return moves + frees;
  }
}
