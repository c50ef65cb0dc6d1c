package utilisp.repl.replay.story;

import static utilisp.repl.replay.recording.Event.NO_PLACE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Event.Write;
import utilisp.repl.replay.recording.Frame;

/** Tells the collector's writes: by its clauses where it has any, and else by their effects. */
final class CollectorNarrator {
  private static final String MOVE_SENTENCE = "{object} is copied from {from} to {to}.";

  /** A clause, and which call of the stack it is about. */
  record Match(Clause clause, int frame) {}

  private final HeapModel model;
  private final Wording wording;
  private final Phrasebook phrasebook;
  private final StepList steps;

  /** The object whose words are being copied, until anything else is written. */
  private @Nullable SceneObject mover;

  private @Nullable Clause lastClause;
  private List<Frame> lastStack = List.of();

  /** The source line of each write that no clause was found for. */
  final List<String> unexplained = new ArrayList<>();

  CollectorNarrator(HeapModel model, Wording wording, Phrasebook phrasebook, StepList steps) {
    this.model = model;
    this.wording = wording;
    this.phrasebook = phrasebook;
    this.steps = steps;
  }

  /** What follows is no part of the step so far. */
  void interrupt() {
    mover = null;
    lastClause = null;
    lastStack = List.of();
  }

  /** The innermost call that has a clause for this write decides. */
  @Nullable Match match(Write write) {
    List<Frame> stack = write.stack();
    for (int index = 0; index < stack.size(); index++) {
      for (Clause clause : clausesOf(stack.get(index))) {
        Match match = new Match(clause, index);
        boolean hasMeaning = clause.role().needsWrite() && clause.role() != LineRole.SAY;
        if (hasMeaning && clause.suitsCallers(stack) && admits(match, write)) {
          return inPluginsWords(match, write);
        }
      }
    }
    return null;
  }

  /** A plug-in's sentence replaces the heap's, but for the forwarding address after a copy. */
  private Match inPluginsWords(Match match, Write write) {
    int shown = phrasebook.frameToShow(write.stack(), match.frame());
    for (Clause clause : clausesOf(write.stack().get(shown))) {
      Clause worded = match.clause().withSentence(clause.sentence());
      if (clause.role() == LineRole.SAY
          && match.clause().role() != LineRole.FORWARD
          && clause.suitsCallers(write.stack())
          && admits(new Match(clause, shown), write)) {
        return new Match(worded, shown);
      }
    }
    return new Match(match.clause(), shown);
  }

  private List<Clause> clausesOf(Frame frame) {
    return phrasebook.sourceOf(frame.className()).clausesAt(frame.line());
  }

  private boolean admits(Match match, Write write) {
    Clause clause = match.clause();
    if (clause.guard() == null) {
      return true;
    }
    Cell cell = model.find(write.place());
    WordForm form =
        cell == null
            ? WordForm.EMPTY
            : HeapModel.shownForm(model.ordinary(cell, write.word(), true));
    return switch (clause.guard()) {
      case NIL -> WordFormat.address(write.word()) == Word.NIL && Word.isTraced(write.word());
      case POINTER ->
          form == WordForm.POINTER || form == WordForm.UPDATED || form == WordForm.STALE;
      case UPDATED -> form == WordForm.UPDATED;
      case MARKED -> model.format.isMarked(write.word(), cell == null ? form : cell.meaning.form());
      case DEAD -> !model.residentsIn(write.place(), endOfChunk(write, match)).isEmpty();
      case STILL -> isStill(clause.role(), write);
    };
  }

  private boolean isStill(LineRole role, Write write) {
    if (role == LineRole.MOVE) {
      return write.origin() == write.place();
    }
    SceneObject owner = model.ownerOf(write.place());
    int address = role == LineRole.ADDRESS ? write.word() : WordFormat.address(write.word());
    return owner != null && owner.address == address;
  }

  /** Where the free chunk ends that a write begins; just after the word, if it begins none. */
  private static int endOfChunk(Write write, Match match) {
    List<String> range = match.clause().arguments();
    Map<String, Integer> variables = variables(write.stack(), match.frame());
    boolean begins = !range.isEmpty() && variables.getOrDefault(range.get(0), 0) == write.place();
    return begins ? variables.getOrDefault(range.get(1), 0) : write.place() + 1;
  }

  /** The next write, if any, helps to tell a move from a single word that is put elsewhere. */
  @SuppressWarnings("ReferenceEquality") // The writes of one block operation share a stack.
  void tell(Write write, @Nullable Match match, @Nullable Write next) {
    Clause clause = match == null ? null : match.clause();
    LineRole role = clause == null ? null : clause.role();
    if (clause == null && !write.stack().isEmpty()) {
      unexplained.add(write.stack().get(0).place());
    }
    boolean copies = role == null || role == LineRole.MOVE;
    if (copies && mover != null && mover.covers(write.place()) && continuesMove(write, role)) {
      apply(write, LineRole.MOVE, "", true);
    } else if (copies && beginsMove(write, role, next)) {
      move(write, match);
    } else if (isIdle(write, role)) {
      model.writeUnseen(write);
      steps.draft().add(write);
    } else if (write.stack() == lastStack || joins(clause)) {
      join(write, match);
    } else {
      mover = null;
      say(write, match);
    }
    lastClause = clause;
    lastStack = write.stack();
  }

  private boolean continuesMove(Write write, @Nullable LineRole role) {
    Cell cell = model.cell(write.place());
    return role != null || cell.meaning.form() == WordForm.EMPTY;
  }

  private boolean beginsMove(Write write, @Nullable LineRole role, @Nullable Write next) {
    SceneObject source = model.residentAt(write.origin());
    if (source == null || write.place() < 0) {
      return false;
    }
    return role != null
        || (next != null
            && write.place() != write.origin()
            && source.covers(next.origin())
            && next.place() - next.origin() == write.place() - write.origin()
            && next.place() != write.place());
  }

  private void move(Write write, @Nullable Match match) {
    Cell origin = model.cell(write.origin());
    StepList.Draft step = steps.begin(write.stack(), frameOf(match));
    mover = origin.owner;
    if (mover != null) {
      model.move(mover, write.place() - origin.offset);
    }
    apply(write, LineRole.MOVE, "", true);
    boolean isSilent = match == null || match.clause().sentence().isEmpty();
    step.sentence =
        isSilent
            ? wording.fill(MOVE_SENTENCE, model.cell(write.place()), Map.of())
            : sentence(write, match);
  }

  /** A write that changes nothing, as when a pointer to an object that stays put is updated. */
  private boolean isIdle(Write write, @Nullable LineRole role) {
    Cell cell = model.find(write.place());
    if (cell == null) {
      return write.place() < Word.FIXED_WORDS
          || (write.old() == write.word() && (role == LineRole.ERASE || role == LineRole.BITS));
    }
    if (role == LineRole.BRIDGE && cell.meaning.form() == WordForm.BRIDGE) {
      return write.old() == write.word(); // Each scan writes the same short cut again.
    }
    boolean keepsMeaning = role == null || role == LineRole.VALUE || role == LineRole.BITS;
    boolean isWritten = cell.meaning.form() != WordForm.EMPTY;
    return write.old() == write.word()
        && keepsMeaning
        && isWritten
        && cell.meaning.isOrdinary()
        && !cell.isDisplaced();
  }

  private boolean joins(@Nullable Clause clause) {
    return clause != null
        && (clause.sentence().isEmpty()
            || (clause.role() == LineRole.ERASE && clause.equals(lastClause)));
  }

  /** Before a pass's first step, the write is shown with that one instead. */
  private void join(Write write, @Nullable Match match) {
    if (!steps.chapterHasStep()) {
      steps.close();
    }
    List<Frame> stack = write.stack();
    apply(write, match, !stack.isEmpty() && steps.draft().isAbout(stack.get(frameOf(match))));
  }

  private void say(Write write, @Nullable Match match) {
    StepList.Draft step = steps.begin(write.stack(), frameOf(match));
    int end = match == null ? write.place() + 1 : endOfChunk(write, match);
    String freed = Wording.mentions(model.residentsIn(write.place(), end));
    apply(write, match, true);
    step.sentence = sentence(write, match).replace("{freed}", freed);
  }

  private static int frameOf(@Nullable Match match) {
    return match == null ? 0 : match.frame();
  }

  private void apply(Write write, @Nullable Match match, boolean inFocus) {
    if (match == null) {
      apply(write, null, "", inFocus);
      return;
    }
    String label = match.clause().label();
    if (match.clause().role() == LineRole.FREE && !match.clause().arguments().isEmpty()) {
      int end = endOfChunk(write, match);
      model.vacate(write.place(), end);
      label = "free " + (end - write.place());
    }
    apply(write, match.clause().role(), label, inFocus);
  }

  private void apply(Write write, @Nullable LineRole role, String label, boolean inFocus) {
    model.write(write, role, label);
    steps.draft().add(write);
    Cell cell = model.find(write.place());
    if (inFocus && cell != null && cell.meaning.form() != WordForm.EMPTY) {
      steps.draft().focus.add(write.place());
    }
  }

  private String sentence(Write write, @Nullable Match match) {
    Cell cell = model.find(write.place());
    if (match == null || match.clause().sentence().isEmpty()) {
      return cell == null ? "Unused space is overwritten." : wording.guess(cell);
    }
    return wording.fill(match.clause().sentence(), cell, variables(write.stack(), match.frame()));
  }

  /** Those of one call, and of its callers where the names differ. */
  private static Map<String, Integer> variables(List<Frame> stack, int frame) {
    Map<String, Integer> variables = new HashMap<>();
    for (int index = stack.size() - 1; index >= frame; index--) {
      variables.putAll(stack.get(index).variables());
    }
    return variables;
  }

  /** Tells of a line that has been reached. */
  void note(List<Frame> stack) {
    Map<String, Integer> variables = variables(stack, 0);
    for (Clause clause : clausesOf(stack.get(0))) {
      if (!clause.role().needsWrite() && clause.suitsCallers(stack) && isDue(clause, variables)) {
        if (clause.role() == LineRole.SLIDE) {
          slide(clause, stack, variables);
        } else if (clause.role() == LineRole.RELEASE) {
          release(clause, stack, variables);
        } else {
          remark(clause, stack, variables);
        }
        return;
      }
    }
  }

  /** A note may be only for an object that is marked. */
  private boolean isDue(Clause clause, Map<String, Integer> variables) {
    if (clause.guard() != Clause.Guard.MARKED || clause.arguments().isEmpty()) {
      return true;
    }
    SceneObject object = wording.objectNamed(clause.arguments().get(0), variables);
    return object != null && wording.isMarked(model.cell(object.address));
  }

  private void slide(Clause clause, List<Frame> stack, Map<String, Integer> variables) {
    int to = variables.getOrDefault(clause.arguments().get(1), NO_PLACE);
    SceneObject object = model.residentAt(variables.getOrDefault(clause.arguments().get(0), 0));
    if (object != null && model.isAddress(to) && to != object.address) {
      StepList.Draft step = steps.begin(stack, 0);
      model.move(object, to);
      step.focus.add(to);
      step.sentence = wording.fill(clause.sentence(), model.cell(to), variables);
      interrupt();
    }
  }

  private void release(Clause clause, List<Frame> stack, Map<String, Integer> variables) {
    int start = variables.getOrDefault(clause.arguments().get(0), 0);
    int end = variables.getOrDefault(clause.arguments().get(1), 0);
    List<SceneObject> dead = model.residentsIn(start, end);
    if (!dead.isEmpty()) {
      StepList.Draft step = steps.begin(stack, phrasebook.frameToShow(stack, 0));
      dead.forEach(object -> step.focus.add(object.address));
      model.vacate(start, end);
      step.sentence = clause.sentence().replace("{freed}", Wording.mentions(dead));
      interrupt();
    }
  }

  private void remark(Clause clause, List<Frame> stack, Map<String, Integer> variables) {
    String sentence = wording.fill(clause.sentence(), null, variables);
    if (!sentence.isEmpty()) {
      StepList.Draft step = steps.begin(stack, phrasebook.frameToShow(stack, 0));
      step.sentence = sentence;
      step.focus.addAll(wording.placesIn(clause.sentence(), variables));
      interrupt();
    } else if (clause.role() == LineRole.REMOVE) {
      // An item is taken for the sake of what comes next.
      steps.close();
    }
    changeList(clause, variables);
  }

  /** Does to the collector's lists what a line did before the replay began. */
  void catchUp(List<Frame> stack) {
    for (Clause clause : clausesOf(stack.get(0))) {
      if (clause.suitsCallers(stack)) {
        changeList(clause, variables(stack, 0));
        return;
      }
    }
  }

  private void changeList(Clause clause, Map<String, Integer> variables) {
    if (clause.role() != LineRole.ADD
        && clause.role() != LineRole.REMOVE
        && clause.role() != LineRole.CLEAR) {
      return;
    }
    List<String> list = steps.lists.computeIfAbsent(clause.label(), name -> new ArrayList<>());
    if (clause.role() == LineRole.CLEAR) {
      list.clear();
      return;
    }
    String item = wording.fill(clause.arguments().get(0), null, variables);
    list.remove(item);
    if (clause.role() == LineRole.ADD) {
      list.add(item);
    }
  }
}
