package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.repl.replay.recording.Census;
import utilisp.repl.replay.recording.Event.Write;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.story.WordMeaning.Edge;

/** Tells what the program does between pauses: it makes objects, stores, and sets variables. */
final class ProgramNarrator {
  private final HeapModel model;
  private final Wording wording;
  private final StepList steps;

  /** The object that the open step has made, whose first stores belong to that step. */
  private @Nullable SceneObject made;

  private StepList.@Nullable Draft makingStep;

  /** If the open step is about roots: what each of them now holds, or nothing. */
  private final Map<String, String> rootChanges = new LinkedHashMap<>();

  private StepList.@Nullable Draft rootStep;

  ProgramNarrator(HeapModel model, Wording wording, StepList steps) {
    this.model = model;
    this.wording = wording;
    this.steps = steps;
  }

  /**
   * Tells a write that is no barrier's.
   *
   * @param after the next census, which shows the object that a write into free space is making
   */
  void tell(Write write, @Nullable Census after) {
    Cell cell = model.find(write.place());
    if (cell == null || (cell.resident() == null && cell.root == null)) {
      Census.Resident born = after == null ? null : residentAround(after, write.place());
      if (born == null) {
        model.writeUnseen(write);
        steps.draft().add(write);
        return;
      }
      make(write, born);
    } else if (cell.root != null && write.place() < 0) {
      return;
    }
    store(write);
  }

  private static Census.@Nullable Resident residentAround(Census census, int place) {
    for (Census.Resident resident : census.objects()) {
      if (place >= resident.address() && place < resident.address() + resident.fields().size()) {
        return resident;
      }
    }
    return null;
  }

  private void make(Write write, Census.Resident born) {
    makingStep = steps.begin(write.stack(), 0);
    made = model.add(born);
    String kind = born.kind().label().replace('-', ' ');
    String article = "aeiou".indexOf(kind.charAt(0)) < 0 ? "a " : "an ";
    makingStep.sentence =
        "The program makes "
            + made.mention()
            + ", "
            + article
            + kind
            + ", at "
            + made.address
            + ".";
  }

  private void store(Write write) {
    Cell cell = model.cell(write.place());
    boolean isFirst = cell.owner == made && (steps.draft() == makingStep || !cell.isSlot());
    boolean begins = !isFirst && (cell.isSlot() || !steps.chapterHasStep());
    StepList.Draft step = begins ? steps.begin(write.stack(), 0) : steps.draft();
    model.write(write, null, "");
    step.add(write);
    step.focus.add(write.place());
    if (begins) {
      String value = wording.content(cell.meaning, cell.word);
      step.sentence = "The program stores " + value + " in " + wording.cell(cell.place) + ".";
    }
  }

  /** Begins or extends a step for the variables that differ in this census from the model. */
  void tellRoots(Census census) {
    Map<Integer, Census.Root> roots = new HashMap<>();
    census.roots().forEach(root -> roots.put(root.place(), root));
    List<Cell> changed = new ArrayList<>();
    for (Cell cell : model.cells()) {
      if (cell.root != null && !cell.root.name().equals(Script.TEMPORARY) && cell.place < 0) {
        Edge edge = cell.rootEdge;
        if (!Objects.equals(edge == null ? null : edge.object(), held(roots.get(cell.place)))) {
          changed.add(cell);
        }
      }
    }
    if (changed.isEmpty()) {
      return;
    }
    if (steps.draft() != rootStep || rootStep == null) {
      rootStep = steps.begin(List.of(), 0);
      rootChanges.clear();
    }
    for (Cell cell : changed) {
      SceneObject held = held(roots.get(cell.place));
      rootChanges.put(Objects.requireNonNull(cell.root).name(), held == null ? "" : held.mention());
      rootStep.focus.add(cell.place);
    }
    rootStep.sentence = describeRootChanges();
  }

  private String describeRootChanges() {
    List<String> set = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    List<String> sentences = new ArrayList<>();
    rootChanges.forEach((name, held) -> {
      if (held.isEmpty()) {
        dropped.add(name);
      } else if (name.equals(Script.RESULT)) {
        sentences.add("The form returns " + held + ".");
      } else {
        set.add(name + " to " + held);
      }
    });
    if (!set.isEmpty()) {
      sentences.add("The program sets " + Wording.list(set) + ".");
    }
    if (!dropped.isEmpty()) {
      boolean one = dropped.size() == 1;
      sentences.add(
          (one ? "The root " : "The roots ")
              + Wording.list(dropped)
              + (one ? " lets go." : " let go."));
    }
    return String.join(" ", sentences);
  }

  private @Nullable SceneObject held(Census.@Nullable Root root) {
    boolean holds = root != null && root.field().target() != Census.NOWHERE;
    return holds ? model.residentAt(Objects.requireNonNull(root).field().target()) : null;
  }
}
