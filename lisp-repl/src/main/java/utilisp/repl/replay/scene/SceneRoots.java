package utilisp.repl.replay.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Script;

/**
 * The roots of a scene: whatever points into it from outside. Those in the heap, above all the
 * values of variables, are followed store by store. Those on the stack and in the system's blocks
 * are looked at whenever the collector could run.
 */
final class SceneRoots {
  private static final String OLDER_DATA = "older data";
  private static final String OLDER_CLASS = "older class";

  /** Several roots can have one name; the number tells them apart. */
  private record Key(String name, int number) {}

  private final LoggingHeap heap;
  private final IntPredicate inScene;
  private final Consumer<Script.Operation> script;
  private final Map<Key, Integer> indices = new LinkedHashMap<>();
  private final Map<Key, Integer> lasting = new HashMap<>();
  private Map<Key, Integer> passing = new HashMap<>();

  SceneRoots(LoggingHeap heap, IntPredicate inScene, Consumer<Script.Operation> script) {
    this.heap = heap;
    this.inScene = inScene;
    this.script = script;
  }

  List<String> names() {
    List<String> names = new ArrayList<>();
    indices.keySet().forEach(key -> names.add(key.name()));
    return names;
  }

  /** A slot outside the scene is about to get this word. */
  void storing(int cell, int word) {
    if (inScene.test(word) || inScene.test(heap.memory()[cell])) {
      keep(new Key(nameOfCell(cell), cell), inScene.test(word) ? word : Word.NIL);
    }
  }

  /** Makes a root for good. */
  void pin(String name, int value) {
    keep(new Key(name, ~value), value);
  }

  /** Keeps a part of older data until it is {@link #adopted}. */
  void hold(int object) {
    keep(new Key(Script.TEMPORARY, ~object), object);
  }

  /** Older data have joined the scene: finds the variables that hold them, or else pins them. */
  void adopted(int data, List<Integer> parts) {
    heap.forEachObject(object -> {
      if (heap.isSymbol(object) && !inScene.test(object)) {
        int cell = heap.payload(object) + Format.SYMBOL_VALUE;
        storing(cell, heap.memory()[cell]);
      }
    });
    parts.forEach(part -> keep(new Key(Script.TEMPORARY, ~part), Word.NIL));
    if (!lasting.containsValue(data)) {
      pin(heap.kindOf(data).isMeta() ? OLDER_CLASS : OLDER_DATA, data);
    }
  }

  /**
   * The form can make no more objects, so an older hidden class lives only by those that have it.
   */
  void formReturned() {
    for (Key key : indices.keySet()) {
      if (key.name().equals(OLDER_CLASS)) {
        keep(key, Word.NIL);
      }
    }
  }

  private void keep(Key key, int value) {
    if (lasting.getOrDefault(key, Word.NIL) != value) {
      lasting.put(key, value);
      set(key, value);
    }
  }

  /** Brings the other roots up to date, with these words that the caller is holding. */
  void update(int... held) {
    Map<Key, Integer> found = new LinkedHashMap<>();
    heap.roots.forEachStrong(cell -> {
      if (inScene.test(heap.roots.get(cell))) {
        offer(found, nameOfRoot(cell), heap.roots.get(cell));
      }
    });
    for (int word : held) {
      offer(found, Script.TEMPORARY, word);
    }
    found.forEach((key, value) -> {
      if (!value.equals(passing.remove(key))) {
        set(key, value);
      }
    });
    passing.keySet().forEach(key -> set(key, Word.NIL));
    passing = found;
  }

  /** A temporary that repeats another root would only crowd the picture. */
  private void offer(Map<Key, Integer> found, String name, int word) {
    boolean repeats = lasting.containsValue(word) || found.containsValue(word);
    if (inScene.test(word) && !(repeats && name.equals(Script.TEMPORARY))) {
      int number = 0;
      while (found.containsKey(new Key(name, number))) {
        number++;
      }
      found.put(new Key(name, number), word);
    }
  }

  private void set(Key key, int value) {
    indices.putIfAbsent(key, indices.size());
    script.accept(new Script.SetRoot(indices.getOrDefault(key, 0), value));
  }

  private String nameOfRoot(int cell) {
    if (cell >= heap.roots.top) {
      return heap.roots.describe(cell).replaceFirst("\\[\\d+]$", "");
    }
    int above = cell + 1 < heap.roots.top ? heap.roots.stack[cell + 1] : Word.NIL;
    return Word.isBoundSymbol(above) ? "outer " + nameOf(Word.symbolOf(above)) : Script.TEMPORARY;
  }

  /** No slot looks like a tag, so the tag of a symbol says where its fields are. */
  private String nameOfCell(int cell) {
    for (int field = 0; field < Format.SYMBOL_FIELDS; field++) {
      int address = cell - field - LoggingHeap.HEADER_WORDS;
      if (address >= 0 && heap.memory()[address] == LoggingHeap.tag(Kind.SYMBOL)) {
        String name = nameOf(Word.pointer(address));
        return field == Format.SYMBOL_VALUE
            ? name
            : name + (field == Format.SYMBOL_PLIST ? "'s plist" : "'s definition");
      }
    }
    return OLDER_DATA;
  }

  private String nameOf(int symbol) {
    int name = heap.raw(symbol, Format.SYMBOL_NAME);
    return heap.isString(name) ? Boxes.text(heap, name) : "a symbol";
  }
}
