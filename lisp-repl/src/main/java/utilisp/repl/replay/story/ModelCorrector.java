package utilisp.repl.replay.story;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Kind;
import utilisp.repl.replay.recording.Census;
import utilisp.repl.replay.recording.Census.Resident;
import utilisp.repl.replay.story.SceneObject.Life;
import utilisp.repl.replay.story.WordMeaning.Edge;

/**
 * Brings the model into line with a sound heap. Whatever was guessed about a collector's writes,
 * the picture is true again afterwards.
 */
final class ModelCorrector {
  private final HeapModel model;
  private final Census census;
  private final Map<Integer, Resident> residents = new HashMap<>();
  private final Map<Integer, SceneObject> objectsByAddress = new HashMap<>();
  private final Set<SceneObject> found = new HashSet<>();
  private final Queue<Resident> unvisited = new ArrayDeque<>();

  private ModelCorrector(HeapModel model, Census census) {
    this.model = model;
    this.census = census;
    census.objects().forEach(resident -> residents.put(resident.address(), resident));
  }

  /**
   * The roots that are to be drawn must have their cells already.
   *
   * @param sameGraph whether only the collector has run since the census before
   */
  static void reconcile(HeapModel model, Census census, boolean sameGraph) {
    ModelCorrector reconciler = new ModelCorrector(model, census);
    reconciler.identify(sameGraph);
    reconciler.place();
    reconciler.readPointers();
    reconciler.tidy();
    reconciler.findGarbage();
  }

  /**
   * A move that was seen is trusted most. Then, as a collection keeps the graph, an object is the
   * one that its holders led to before. Any other has stayed where it was, or is new.
   */
  private void identify(boolean sameGraph) {
    for (Resident resident : census.objects()) {
      SceneObject there = model.residentAt(resident.address());
      if (there != null
          && there.address == resident.address()
          && (!sameGraph || there.address != there.soundAddress)) {
        match(there, resident.address());
      }
    }
    if (sameGraph) {
      for (Census.Root root : census.roots()) {
        Cell cell = model.find(root.place());
        follow(cell == null ? null : cell.rootEdge, root.field());
      }
      followMatches();
      for (Resident resident : census.objects()) {
        SceneObject there = model.residentAt(resident.address());
        if (there != null && there.address == resident.address()) {
          match(there, resident.address());
          followMatches();
        }
      }
    }
  }

  private void followMatches() {
    while (!unvisited.isEmpty()) {
      Resident resident = unvisited.remove();
      SceneObject object = objectsByAddress.get(resident.address());
      for (int offset = 0; object != null && offset < object.size(); offset++) {
        follow(object.edges[offset], resident.fields().get(offset));
      }
    }
  }

  private void follow(@Nullable Edge before, Census.Field now) {
    if (before != null) {
      match(before.object(), now.target());
    }
  }

  private void match(SceneObject object, int address) {
    Resident resident = residents.get(address);
    if (resident != null
        && object.resembles(resident)
        && !objectsByAddress.containsKey(address)
        && found.add(object)) {
      objectsByAddress.put(address, object);
      unvisited.add(resident);
    }
  }

  private void place() {
    for (SceneObject object : model.objects) {
      if (object.life == Life.FREED || found.contains(object)) {
        continue;
      }
      if (census.midCycle()) {
        // The heap no longer counts it, but it lies there until a sweep comes.
        model.setLife(object, Life.GARBAGE);
      } else {
        model.free(object);
      }
    }
    for (Resident resident : census.objects()) {
      SceneObject object = objectsByAddress.get(resident.address());
      if (object == null) {
        object = model.add(resident);
        objectsByAddress.put(resident.address(), object);
      }
      model.move(object, resident.address());
      object.soundAddress = object.address;
    }
    // One that moved late may have been taken for overwritten, and have lost its words.
    objectsByAddress.values().forEach(model::claimAgain);
  }

  private void readPointers() {
    for (Resident resident : census.objects()) {
      SceneObject object = objectsByAddress.get(resident.address());
      for (int offset = 0; object != null && offset < object.size(); offset++) {
        object.edges[offset] = edgeOf(resident.fields().get(offset));
        reread(model.cell(object.address + offset));
      }
    }
    Map<Integer, Census.Root> roots = new HashMap<>();
    census.roots().forEach(root -> roots.put(root.place(), root));
    for (Cell cell : model.cells()) {
      if (cell.root != null) {
        Census.Root root = roots.get(cell.place);
        cell.word = root == null ? 0 : root.word();
        cell.rootEdge = root == null ? null : edgeOf(root.field());
        reread(cell);
      }
    }
  }

  private @Nullable Edge edgeOf(Census.Field field) {
    SceneObject target = objectsByAddress.get(field.target());
    return target == null ? null : new Edge(target, field.inside());
  }

  private void reread(Cell cell) {
    if (!census.midCycle() || (cell.meaning.isOrdinary() && !cell.isDisplaced())) {
      model.mean(cell, model.ordinary(cell, cell.word, true));
    }
  }

  /** Forgets what objects left behind, once nothing can need it. */
  private void tidy() {
    for (Cell cell : model.cells()) {
      boolean spent = !census.midCycle() || (cell.owner != null && cell.owner.life == Life.FREED);
      boolean isFree = cell.root == null && cell.resident() == null;
      if (spent && isFree && cell.meaning.form() != WordForm.FREE) {
        model.empty(cell);
      }
    }
  }

  private void findGarbage() {
    Set<SceneObject> reached = new HashSet<>();
    List<SceneObject> order = new ArrayList<>();
    for (Census.Root root : census.roots()) {
      if (!root.weak()) {
        reach(edgeOf(root.field()), reached, order);
      }
    }
    // An ephemeron's key may be reached after the ephemeron, so go round until nothing is new.
    for (int count = -1; count != order.size(); ) {
      count = order.size();
      for (int next = 0; next < order.size(); next++) {
        SceneObject holder = order.get(next);
        for (int offset = 0; offset < holder.size(); offset++) {
          if (isStrong(holder, offset, reached)) {
            reach(holder.edges[offset], reached, order);
          }
        }
      }
    }
    for (SceneObject object : objectsByAddress.values()) {
      model.setLife(object, reached.contains(object) ? Life.LIVE : Life.GARBAGE);
    }
  }

  private static void reach(
      @Nullable Edge edge, Set<SceneObject> reached, List<SceneObject> order) {
    if (edge != null && reached.add(edge.object())) {
      order.add(edge.object());
    }
  }

  private boolean isStrong(SceneObject holder, int offset, Set<SceneObject> reached) {
    String field = holder.fields.get(offset).name();
    if (holder.kind == Kind.WEAK_CONS) {
      return field.equals("cdr");
    } else if (holder.kind != Kind.EPHEMERON) {
      return true;
    }
    Edge key = holder.edges[holder.offsetOf("key")];
    boolean callIsDue = model.cell(holder.address + holder.offsetOf("state")).word != 0;
    return (key == null || reached.contains(key.object()) || callIsDue)
        && !field.equals("next")
        && !field.equals("waited");
  }
}
