package utilisp.repl.replay.stage;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import utilisp.gc.Cause;
import utilisp.gc.Format;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.PauseKind;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Recorder;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.recording.Script.Allocate;
import utilisp.repl.replay.recording.Script.Collect;
import utilisp.repl.replay.recording.Script.Load;
import utilisp.repl.replay.recording.Script.Operation;
import utilisp.repl.replay.recording.Script.SetRoot;
import utilisp.repl.replay.recording.Script.Store;
import utilisp.repl.replay.recording.Script.StoreRaw;

/**
 * Follows a script on a heap, under the rules of any program: a pause makes every pointer stale but
 * those in roots, and the others are found again by reading slots, through the barriers.
 */
final class ScriptPlayer implements GcListener {
  private final Script script;
  private final Heap heap;
  private final Recorder recorder;
  private final HeapSubject subject;
  private final int[][] rootCells;
  private final int[] rootValues;

  /** By identity, the pointers that have been good since the latest pause. */
  private final Map<Integer, Integer> pointers = new HashMap<>();

  /** By identity and offset, what the script has put in each slot. */
  private final Map<Integer, Map<Integer, Integer>> slots = new HashMap<>();

  private boolean crowded;

  ScriptPlayer(Script script, Heap heap, Recorder recorder) {
    this.script = script;
    this.heap = heap;
    this.recorder = recorder;
    rootValues = new int[script.rootNames().size()];
    rootCells = new int[rootValues.length][];
    Map<String, String> names = new HashMap<>();
    for (int root = 0; root < rootCells.length; root++) {
      rootCells[root] = heap.roots.newBlock("root " + root, 1).words;
      names.put("root " + root + "[0]", script.rootNames().get(root));
    }
    subject = new HeapSubject(heap, recorder, names);
  }

  /** False if the heap is too small: it filled, and so collected before it was asked to. */
  boolean play(boolean insist) {
    subject.attach();
    heap.monitor.addListener(this);
    try {
      for (Operation operation : script.operations()) {
        if (!recorder.hasStarted() && (insist || operation instanceof Collect)) {
          recorder.start();
        }
        recorder.operationStarting(null);
        perform(operation);
        recorder.operationEnded(operation instanceof SetRoot);
        if (crowded && !insist) {
          return false;
        }
      }
    } catch (RuntimeException | AssertionError | StackOverflowError | LinkageError failure) {
      if (!insist && (failure instanceof OutOfSpaceException || !recorder.hasStarted())) {
        return false;
      }
      subject.fail(failure);
    }
    return true;
  }

  @Override
  public void pauseEnded(Heap paused, GcEvent event) {
    crowded |=
        event.cause() != Cause.REQUEST
            && (event.kind() != PauseKind.STEP || !recorder.hasStarted());
    pointers.clear();
    for (int root = 0; root < rootValues.length; root++) {
      pointers.put(rootValues[root], rootCells[root][0]);
    }
  }

  private void perform(Operation operation) {
    switch (operation) {
      case Allocate allocate -> {
        int pointer = allocate(allocate);
        pointers.put(allocate.object(), pointer);
      }
      case Store store -> store(store);
      case StoreRaw raw when wordFor(raw.holder()) != Word.NIL ->
          heap.setRaw(wordFor(raw.holder()), raw.offset(), raw.bits());
      case Load load when wordFor(load.holder()) != Word.NIL -> load(load.holder(), load.offset());
      case SetRoot set -> {
        rootCells[set.root()][0] = wordFor(set.value());
        rootValues[set.root()] = set.value();
      }
      case Collect collect -> collect(collect.full());
      default -> {}
    }
  }

  /** The scene's own Lisp has made the calls that earlier pauses found due. */
  private void collect(boolean full) {
    while (heap.weakness.hasDueCalls()) {
      heap.weakness.takeDueCall();
    }
    if (full) {
      heap.collect();
    } else {
      heap.step();
    }
  }

  private int allocate(Allocate request) {
    Map<Integer, Integer> fields = slotsOf(request.object());
    fields.put(request.kind() == Kind.SYMBOL ? Format.SYMBOL_NAME : 0, request.first());
    fields.put(Format.CDR, request.second());
    int first = wordFor(request.first());
    return switch (request.kind()) {
      case CONS -> heap.cons(first, wordFor(request.second()));
      case SYMBOL -> heap.newSymbol(first);
      case VECTOR -> heap.newVector(request.size());
      case REFERENCE -> heap.reference(first, request.size());
      case OBJECT -> heap.newObject(first);
      default -> heap.allocate(request.kind(), request.size());
    };
  }

  private void store(Store store) {
    int holder = wordFor(store.holder());
    int value = wordFor(store.value());
    int offset = store.offset();
    slotsOf(store.holder()).put(offset, store.value());
    if (holder == Word.NIL || isDueCall(holder)) {
      return;
    }
    switch (heap.kindOf(holder)) {
      case CONS -> storeInCons(holder, offset, value);
      case SYMBOL -> storeInSymbol(holder, offset, value);
      case VECTOR -> heap.setElement(holder, offset, value);
      default -> heap.setSlot(holder, offset, value);
    }
  }

  /** Such an ephemeron is in a list of the heap's own, until {@link #collect} takes it out. */
  private boolean isDueCall(int object) {
    return heap.is(Kind.EPHEMERON, object) && WeakFormat.isDue(heap.raw(object, WeakFormat.STATE));
  }

  private void storeInCons(int cons, int offset, int value) {
    if (offset == Format.CAR) {
      heap.setCar(cons, value);
    } else {
      heap.setCdr(cons, value);
    }
  }

  private void storeInSymbol(int symbol, int offset, int value) {
    switch (offset) {
      case Format.SYMBOL_VALUE -> heap.setValue(symbol, value);
      case Format.SYMBOL_DEFINITION -> heap.setDefinition(symbol, value);
      case Format.SYMBOL_PLIST -> heap.setPlist(symbol, value);
      default -> heap.setName(symbol, value);
    }
  }

  private void load(int identity, int offset) {
    int word = read(wordFor(identity), offset);
    if (Script.isObject(word)) {
      pointers.put(slotsOf(identity).getOrDefault(offset, Word.NIL), word);
    }
  }

  private int read(int holder, int offset) {
    return switch (heap.kindOf(holder)) {
      case CONS -> offset == Format.CAR ? heap.car(holder) : heap.cdr(holder);
      case SYMBOL -> readSymbol(holder, offset);
      case VECTOR -> heap.element(holder, offset);
      case REFERENCE -> heap.referredVector(holder);
      case WEAK_CONS ->
          offset == WeakFormat.CAR ? heap.weakness.weakCar(holder) : heap.weakness.weakCdr(holder);
      case EPHEMERON -> readEphemeron(holder, offset);
      default -> heap.slot(holder, offset);
    };
  }

  private int readSymbol(int symbol, int offset) {
    return switch (offset) {
      case Format.SYMBOL_VALUE -> heap.value(symbol);
      case Format.SYMBOL_DEFINITION -> heap.definition(symbol);
      case Format.SYMBOL_PLIST -> heap.plist(symbol);
      default -> heap.name(symbol);
    };
  }

  private int readEphemeron(int ephemeron, int offset) {
    if (isDueCall(ephemeron)) {
      return offset == WeakFormat.STATE ? Word.NIL : heap.slot(ephemeron, offset);
    }
    return switch (offset) {
      case WeakFormat.KEY -> heap.weakness.key(ephemeron);
      case WeakFormat.VALUE -> heap.weakness.value(ephemeron);
      case WeakFormat.FUNCTION -> heap.weakness.function(ephemeron);
      default -> Word.NIL;
    };
  }

  private Map<Integer, Integer> slotsOf(int identity) {
    return slots.computeIfAbsent(identity, _ -> new TreeMap<>());
  }

  /** The heap's word for a value of the script; {@code nil} for an object that it has lost. */
  private int wordFor(int value) {
    if (!Script.isObject(value)) {
      return value;
    }
    if (!pointers.containsKey(value)) {
      search(value);
    }
    return pointers.getOrDefault(value, Word.NIL);
  }

  /** For an object that the form came by in a way that was not logged: reads a shortest path. */
  private void search(int wanted) {
    Map<Integer, Load> ways = new HashMap<>();
    Set<Integer> seen = new HashSet<>(pointers.keySet());
    Queue<Integer> queue = new ArrayDeque<>(seen);
    while (!queue.isEmpty() && !seen.contains(wanted)) {
      int holder = queue.remove();
      for (Map.Entry<Integer, Integer> slot : slotsOf(holder).entrySet()) {
        if (Script.isObject(slot.getValue()) && seen.add(slot.getValue())) {
          ways.put(slot.getValue(), new Load(holder, slot.getKey()));
          queue.add(slot.getValue());
        }
      }
    }
    follow(ways, wanted);
  }

  private void follow(Map<Integer, Load> ways, int object) {
    Load way = ways.get(object);
    if (way != null) {
      follow(ways, way.holder());
      if (pointers.containsKey(way.holder())) {
        load(way.holder(), way.offset());
      }
    }
  }
}
