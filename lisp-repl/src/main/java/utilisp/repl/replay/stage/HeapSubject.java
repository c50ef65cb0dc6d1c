package utilisp.repl.replay.stage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.Pass;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.verify.BrokenHeapException;
import utilisp.gc.verify.HeapVerifier;
import utilisp.repl.replay.recording.Census;
import utilisp.repl.replay.recording.Census.Field;
import utilisp.repl.replay.recording.Recorder;
import utilisp.repl.replay.recording.Script;

/** Connects a heap to the recorder. It verifies the heap before trusting what that says. */
final class HeapSubject implements Recorder.Subject, GcListener {
  private final Heap heap;
  private final Recorder recorder;
  private final HeapVerifier verifier = new HeapVerifier();

  /** Better names than {@code Roots} has, by what it calls a cell. */
  private final Map<String, String> rootNames;

  HeapSubject(Heap heap, Recorder recorder, Map<String, String> rootNames) {
    this.heap = heap;
    this.recorder = recorder;
    this.rootNames = rootNames;
  }

  void attach() {
    recorder.attach(this);
    heap.monitor.addListener(this);
  }

  /** Ends the recording with what went wrong. */
  void fail(Throwable failure) {
    if (!recorder.hasStarted()) {
      throw new IllegalArgumentException("the collector fails at once: " + failure, failure);
    }
    String kind = label(heap.monitor.latestKind());
    if (failure instanceof BrokenHeapException broken) {
      recorder.failed(failure, broken.report(), broken.address(), kind);
    } else {
      boolean speaks = failure.getClass().getName().startsWith("utilisp.");
      recorder.failed(
          failure, speaks ? String.valueOf(failure.getMessage()) : failure.toString(), -1, kind);
    }
  }

  @Override
  public void pauseStarting(Heap paused) {
    recorder.quietly(() -> verifier.pauseStarting(paused));
    recorder.pauseStarting();
  }

  @Override
  public void passEnded(Heap paused, Pass pass) {
    recorder.passEnded(pass.name());
  }

  @Override
  public void pauseEnded(Heap paused, GcEvent event) {
    recorder.quietly(() -> verifier.pauseEnded(paused, event));
    recorder.pauseEnded(label(event.kind()));
  }

  private static String label(Enum<?> kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public int[] memory() {
    return heap.memory();
  }

  @Override
  public void touchRoot(int cell) {
    heap.roots.get(cell);
  }

  @Override
  public Census census() {
    List<Census.Area> areas = new ArrayList<>();
    for (Region region : heap.regions()) {
      areas.add(new Census.Area(region.name(), region.start(), region.end()));
    }
    List<Census.Resident> objects = new ArrayList<>();
    heap.forEachObject(object -> {
      if (Script.isObject(object)) {
        objects.add(resident(object));
      }
    });
    objects.sort(Comparator.comparingInt(Census.Resident::address));
    List<Census.Root> roots = new ArrayList<>();
    heap.roots.forEachStrong(cell -> roots.add(root(cell, false)));
    heap.roots.forEachWeak(cell -> roots.add(root(cell, true)));
    addFixedRoots(Word.NIL, "nil", roots);
    addFixedRoots(Word.T, "t", roots);
    return new Census(areas, objects, roots, heap.isMidCycle());
  }

  private void addFixedRoots(int symbol, String name, List<Census.Root> roots) {
    int place = Word.address(symbol);
    for (Field field : resident(symbol).fields()) {
      if (field.isSlot()) {
        int word = heap.memory()[place];
        roots.add(new Census.Root(place, word, false, slot(name + "'s " + field.name(), word)));
      }
      place++;
    }
  }

  private Census.Root root(int cell, boolean weak) {
    String name = heap.roots.describe(cell);
    int word = heap.roots.get(cell);
    Field field = slot(rootNames.getOrDefault(name, name.replace("[0]", "")), Word.symbolOf(word));
    return new Census.Root(~cell, word, weak, field);
  }

  private Census.Resident resident(int object) {
    int address = Word.address(object);
    boolean[] isSlot = new boolean[heap.sizeInWords(object)];
    try {
      heap.forEachSlot(
          object,
          cell -> {
            if (cell >= address && cell < address + isSlot.length) {
              isSlot[cell - address] = true;
            }
          });
    } catch (IllegalStateException | IndexOutOfBoundsException layoutIsGone) {
      // A dead object may outlast its layout; its words are then shown as raw.
    }
    List<String> names = FieldLabels.of(heap, object, isSlot);
    List<Field> fields = new ArrayList<>();
    for (int offset = 0; offset < isSlot.length; offset++) {
      String name = names.get(offset);
      fields.add(
          isSlot[offset]
              ? slot(name, heap.memory()[address + offset])
              : new Field(name, false, Census.NOWHERE, 0));
    }
    return new Census.Resident(address, heap.kindOf(object), fields);
  }

  /** A dead object's slot may dangle, so nothing that the heap says of it can be relied on. */
  private Field slot(String name, int word) {
    try {
      if (Script.isObject(word)) {
        int pointer = heap.resolve(word);
        int target = Word.address(heap.objectOf(pointer));
        return new Field(name, true, target, Word.address(pointer) - target);
      }
    } catch (IndexOutOfBoundsException | AssertionError dangling) {
      // It is shown as a bare address.
    }
    return new Field(name, true, Census.NOWHERE, 0);
  }
}
