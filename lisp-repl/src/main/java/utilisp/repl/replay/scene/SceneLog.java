package utilisp.repl.replay.scene;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import utilisp.core.lab.Units;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.replay.Expansions;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.recording.Script.Operation;

/**
 * Writes the script of one form while it is evaluated. The scene is what the form allocates, and
 * such small older data as it puts there. A scene that passes a limit is from then on only counted,
 * since the form may not be a file's last.
 */
final class SceneLog implements LoggingHeap.Log {
  /** The most that can be drawn: fields, with two words more for each object. */
  private static final int MAX_WORDS = 1600;

  private static final int MAX_OPERATIONS = 20_000;
  private static final int MAX_PAUSES = 64;

  /** Older data beyond this size appear by name. */
  private static final int MAX_ADOPTED_WORDS = 240;

  /** From this size on, the count no longer pays for leaving macro expansions out. */
  private static final int MAX_EXACT_WORDS = 20 * MAX_WORDS;

  private static final Limits NAME_LIMITS = new Limits(3, 5, 40);

  private final Vm vm;
  private final LoggingHeap heap;
  private final Expansions expansions;
  private final Runnable poll;
  private final SceneRoots roots;
  private final List<Operation> operations = new ArrayList<>();
  private final List<String> outsiderNames = new ArrayList<>();
  private final Map<Integer, Integer> outsiders = new HashMap<>();

  /** The addresses of the scene's objects, and of all their words. */
  private final BitSet starts = new BitSet();

  private final BitSet cells = new BitSet();

  /** The slots that have been read since the collector could last have run. */
  private final Set<Integer> loaded = new HashSet<>();

  /** The newest object, whose raw words are written behind the log's back; or {@code nil}. */
  private int unfinished = Word.NIL;

  private long words;
  private long objects;
  private long operationCount;
  private int pauses;
  private boolean overflowed;

  /** The poll is run at every load, and may throw to stop the form. */
  SceneLog(Vm vm, LoggingHeap heap, Expansions expansions, Runnable poll) {
    this.vm = vm;
    this.heap = heap;
    this.expansions = expansions;
    this.poll = poll;
    roots = new SceneRoots(heap, this::inScene, this::add);
  }

  /** Ends the script with a collection from the form's value. The heap must have let go of this. */
  Script finish(int value) {
    finishRawWords();
    if (isOlderData(value) && isLogging()) {
      adopt(value, new OlderData(vm, heap, this::inScene).closure(value, Integer.MAX_VALUE));
    }
    if (inScene(value)) {
      roots.pin(Script.RESULT, value);
    }
    roots.formReturned();
    collect(true);
    requireDrawable();
    return new Script(operations, roots.names(), outsiderNames, (int) words);
  }

  private void requireDrawable() {
    if (words > MAX_WORDS) {
      String size = Units.count(words, "word") + " in " + Units.count(objects, "object");
      throw SceneException.tooLarge(
          overflowed ? "more than " + size : size, Units.count(MAX_WORDS, "word"));
    } else if (pauses > MAX_PAUSES) {
      throw SceneException.tooLarge(Units.count(pauses, "collection"), Units.count(MAX_PAUSES));
    } else if (operationCount > MAX_OPERATIONS) {
      throw SceneException.tooLarge(
          Units.count(operationCount) + " reads and writes", Units.count(MAX_OPERATIONS));
    }
  }

  private boolean isLogging() {
    return words <= MAX_WORDS && operationCount <= MAX_OPERATIONS && pauses <= MAX_PAUSES;
  }

  private boolean inScene(int word) {
    return Script.isObject(word) && starts.get(Word.address(word));
  }

  private void add(Operation operation) {
    operationCount++;
    if (isLogging()) {
      operations.add(operation);
    }
  }

  /** Runs the log's own reads of the heap. */
  private void unlogged(Runnable work) {
    LoggingHeap.Log log = heap.log;
    heap.log = null;
    try {
      work.run();
    } finally {
      heap.log = log;
    }
  }

  @Override
  public void allocating(int object, Kind kind, int size, int first, int second) {
    if (words > MAX_EXACT_WORDS) {
      count(object);
      return;
    }
    unlogged(() -> {
      if (!expansions.areUnderWay()) {
        finishRawWords();
        allocate(object, kind, size, first, second);
        unfinished = isLogging() ? object : Word.NIL;
      }
    });
  }

  private void count(int object) {
    words += heap.sizeInWords(object);
    objects++;
  }

  private void allocate(int object, Kind kind, int size, int first, int second) {
    count(object);
    if (!isLogging()) {
      return;
    }
    if (isOlderData(first) || isOlderData(second)) {
      roots.update(first, second);
    }
    int firstValue = valueOf(first, kind == Kind.OBJECT || kind == Kind.REFERENCE);
    int secondValue = valueOf(second, false);
    roots.update();
    enter(new Script.Allocate(object, kind, size, firstValue, secondValue));
  }

  private void enter(Script.Allocate allocation) {
    int address = Word.address(allocation.object());
    starts.set(address);
    cells.set(address, address + heap.sizeInWords(allocation.object()));
    loaded.clear();
    add(allocation);
  }

  private void finishRawWords() {
    for (int offset = 0;
        unfinished != Word.NIL && offset < heap.payloadWords(unfinished);
        offset++) {
      if (!heap.isSlot(unfinished, offset)) {
        add(new Script.StoreRaw(unfinished, offset, heap.raw(unfinished, offset)));
      }
    }
    unfinished = Word.NIL;
  }

  @Override
  public void loading(int cell) {
    poll.run();
    if (cells.get(cell) && Script.isObject(heap.memory()[cell]) && loaded.add(cell)) {
      int holder = holderOf(cell);
      add(new Script.Load(holder, cell - heap.payload(holder)));
    }
  }

  @Override
  public void storing(int cell, int word) {
    if (!cells.get(cell)) {
      roots.storing(cell, word);
      return;
    }
    int holder = holderOf(cell);
    loaded.remove(cell);
    unlogged(() -> {
      if (isOlderData(word)) {
        roots.update(holder);
      }
      boolean isLayout = heap.kindOf(word).isMeta() && heap.is(Kind.OBJECT, holder);
      add(new Script.Store(holder, cell - heap.payload(holder), valueOf(word, isLayout)));
    });
  }

  private int holderOf(int cell) {
    return Word.pointer(starts.previousSetBit(cell));
  }

  @Override
  public void collecting(boolean full) {
    finishRawWords();
    collect(full);
  }

  private void collect(boolean full) {
    pauses++;
    if (isLogging()) {
      roots.update();
      loaded.clear();
      add(new Script.Collect(full));
    }
  }

  @Override
  public void overflowing(long wanted) {
    words += wanted;
    objects++;
    overflowed = true;
    requireDrawable();
  }

  private boolean isOlderData(int word) {
    return !inScene(word) && OlderData.isData(vm, word);
  }

  /**
   * The script's value for a word.
   *
   * @param needed whether a heap would look into it, so that no name can stand for it
   */
  private int valueOf(int word, boolean needed) {
    if (isOlderData(word) && (needed || !heap.kindOf(word).isMeta()) && isLogging()) {
      int budget = needed ? Integer.MAX_VALUE : MAX_ADOPTED_WORDS;
      adopt(word, new OlderData(vm, heap, this::inScene).closure(word, budget));
    }
    return nameUnlessInScene(word);
  }

  private int nameUnlessInScene(int word) {
    if (!Script.isObject(word) || inScene(word)) {
      return word;
    }
    if (!outsiders.containsKey(word)) {
      Kind kind = heap.kindOf(word);
      outsiders.put(word, Script.outsider(outsiderNames.size()));
      outsiderNames.add(
          kind.isMeta() || kind == Kind.ARRAY
              ? (kind == Kind.PROPERTY_MAP
                  ? "a map"
                  : kind == Kind.LAYOUT ? "a layout" : "an array")
              : Printer.text(vm, word, true, NAME_LIMITS));
    }
    return outsiders.getOrDefault(word, Word.NIL);
  }

  /**
   * Makes the objects anew, all before any is filled, but for the meta-objects that others need.
   */
  private void adopt(int data, List<Integer> closure) {
    closure.forEach(this::count);
    if (closure.isEmpty() || !isLogging()) {
      return;
    }
    for (int object : closure) {
      enter(OlderData.allocation(heap, object));
      roots.hold(object);
      if (heap.kindOf(object).isMeta()) {
        fill(object);
      }
    }
    for (int object : closure) {
      if (!heap.kindOf(object).isMeta() && !heap.is(Kind.REFERENCE, object)) {
        fill(object);
      }
    }
    roots.adopted(data, closure);
  }

  private void fill(int object) {
    for (int offset = 0; offset < heap.payloadWords(object); offset++) {
      int word = heap.raw(object, offset);
      if (!heap.isSlot(object, offset)) {
        add(new Script.StoreRaw(object, offset, word));
      } else if (word != Word.NIL) {
        add(new Script.Store(object, offset, nameUnlessInScene(word)));
      }
    }
  }
}
