package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import utilisp.core.lab.Units;
import utilisp.repl.replay.recording.Census;
import utilisp.repl.replay.recording.Event;
import utilisp.repl.replay.recording.Event.Write;
import utilisp.repl.replay.recording.Frame;
import utilisp.repl.replay.recording.Recording;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.story.SceneObject.Life;
import utilisp.repl.replay.story.Story.Heading;
import utilisp.repl.replay.story.Story.RootInfo;

/** Goes through a recording once, and divides it into chapters and steps. */
public final class Storyteller {
  private static final String PROGRAM = "the program";

  private static final Set<String> FLIPPING_PASSES = Set.of("copy roots", "flip");

  private final Heading heading;
  private final Recording recording;
  private final List<Event> events;
  private final Phrasebook phrasebook;
  private final HeapModel model;
  private final Wording wording;
  private final StepList steps;
  private final CollectorNarrator collector;
  private final ProgramNarrator program;
  private final List<RootInfo> roots = new ArrayList<>();

  /** The title of the pause under way, or empty. */
  private String pause = "";

  private String pauseKind = "";
  private int pauses;

  /** No census lies between the event being told and this one. */
  private int censusIndex;

  private Set<SceneObject> presentBeforePause = Set.of();

  /** The last write to the word that the verifier rejects. */
  private @Nullable Write culprit;

  private int culpritStep;

  /** The outsiders are the names of the script's, if there is one. */
  public Storyteller(
      Heading heading, Recording recording, List<String> outsiders, Phrasebook phrasebook) {
    this.heading =
        new Heading(
            Wording.harmlessName(heading.scene()),
            Wording.harmless(heading.about()),
            heading.program(),
            heading.heap(),
            heading.collector(),
            heading.marker(),
            heading.description());
    this.recording = recording;
    this.phrasebook = phrasebook;
    events = recording.events();
    model = new HeapModel(WordFormat.of(heading.heap()), recording.firstWords());
    wording = new Wording(model, outsiders);
    String noteName = phrasebook.explanation("note " + heading.collector(), "note");
    steps =
        new StepList(
            model,
            new WordViews(model, wording, noteName),
            phrasebook,
            BlockGeometry.find(events, phrasebook));
    collector = new CollectorNarrator(model, wording, phrasebook, steps);
    program = new ProgramNarrator(model, wording, steps);
  }

  public Story tell() {
    findRoots();
    findCulprit();
    introduce();
    for (int index = 0; index < events.size(); index++) {
      tell(events.get(index), index);
    }
    steps.dropEmptyChapter();
    steps.close();
    return new Story(
        heading,
        steps.chapters,
        steps.steps,
        model.objects.stream().map(SceneObject::info).toList(),
        roots,
        steps.sources,
        model.format.bitLayouts());
  }

  /** After {@link #tell}: the source lines whose writes in a pause had no clause. */
  public List<String> unexplainedLines() {
    return collector.unexplained;
  }

  /** A root is drawn if it ever holds an object; a temporary, only if it does so in a pause. */
  private void findRoots() {
    addRoots(recording.firstCensus(), true);
    for (Event event : events) {
      Census census = censusOf(event);
      if (census != null) {
        addRoots(census, !(event instanceof Event.OperationEnd));
      }
    }
  }

  private void addRoots(Census census, boolean temporariesToo) {
    for (Census.Root root : census.roots()) {
      String name = root.field().name();
      if (root.field().target() != Census.NOWHERE
          && (temporariesToo || !name.equals(Script.TEMPORARY))
          && model.find(root.place()) == null) {
        RootInfo info = new RootInfo(root.place(), Wording.harmlessName(name), root.weak());
        model.cell(root.place()).root = info;
        roots.add(info);
      }
    }
  }

  private static @Nullable Census censusOf(Event event) {
    return switch (event) {
      case Event.PauseStart start -> start.census();
      case Event.PauseEnd end -> end.census();
      case Event.OperationEnd end -> end.census();
      default -> null;
    };
  }

  private void findCulprit() {
    Event.Fault fault = recording.fault();
    for (Event event : events) {
      if (fault != null && event instanceof Write write && write.place() == fault.address()) {
        culprit = fault.address() < 0 ? null : write;
      }
    }
  }

  private void introduce() {
    String name = heading.collector();
    String summary =
        phrasebook.explanation("collector " + heading.heap() + " " + name, "collector " + name);
    steps.beginChapter("", "the scene", summary.isEmpty() ? heading.description() : summary);
    StepList.Draft step = steps.begin(List.of(), 0);
    reconcile(recording.firstCensus(), false);
    for (List<Frame> stack : recording.earlierNotes()) {
      collector.catchUp(stack);
    }
    List<SceneObject> live = objectsThatAre(Life.LIVE);
    List<SceneObject> garbage = objectsThatAre(Life.GARBAGE);
    if (model.objects.isEmpty()) {
      step.sentence = "The heap is empty.";
    } else if (garbage.isEmpty() || live.isEmpty()) {
      step.sentence =
          "The heap holds "
              + Wording.mentions(model.objects)
              + (live.isEmpty() ? ", and no root leads there." : ", and none is garbage.");
    } else {
      step.sentence =
          "The roots lead to "
              + Wording.mentions(live)
              + ". The collector has yet to find out that "
              + Wording.mentions(garbage)
              + (garbage.size() == 1 ? " is garbage." : " are garbage.");
    }
    beginProgram();
  }

  private void beginProgram() {
    steps.beginChapter(
        "", PROGRAM, phrasebook.explanation("program " + heading.collector(), "program"));
  }

  private List<SceneObject> objectsThatAre(Life life) {
    return model.objects.stream().filter(object -> object.life == life).toList();
  }

  private void reconcile(Census census, boolean sameGraph) {
    ModelCorrector.reconcile(model, census, sameGraph);
    steps.setAreas(census, UnaryOperator.identity());
  }

  private void tell(Event event, int index) {
    if (event instanceof Write write) {
      tell(write, index);
      return;
    } else if (event instanceof Event.Note note) {
      collector.note(note.stack());
      return;
    }
    collector.interrupt();
    switch (event) {
      case Event.PassStart pass -> beginPass(pass.name(), nextCensus(index));
      case Event.PauseStart start -> beginPause(start);
      case Event.PauseEnd end -> endPause(end.census());
      case Event.OperationStart start when start.text() != null ->
          steps.begin(List.of(), 0).sentence =
              start.text().startsWith(";")
                  ? "The case goes on: " + start.text().substring(1).strip() + "."
                  : "The case runs " + start.text() + ".";
      case Event.OperationEnd end -> {
        program.tellRoots(end.census());
        reconcile(end.census(), false);
      }
      case Event.Growth growth -> grow(growth);
      case Event.Fault fault -> fail(fault);
      default -> {}
    }
  }

  @SuppressWarnings("ReferenceEquality") // Two writes may be equal.
  private void tell(Write write, int index) {
    CollectorNarrator.Match match = collector.match(write);
    if (match == null && pause.isEmpty()) {
      collector.interrupt();
      program.tell(write, nextCensus(index));
    } else {
      collector.tell(write, match, nextWrite(index));
    }
    if (write == culprit) {
      steps.draft().fault = true;
      steps.draft().sentence += " This is the last write to the word that goes wrong.";
      culpritStep = steps.steps.size();
    }
  }

  private @Nullable Write nextWrite(int index) {
    return index + 1 < events.size() && events.get(index + 1) instanceof Write next ? next : null;
  }

  private @Nullable Census nextCensus(int index) {
    censusIndex = Math.max(censusIndex, index);
    while (censusIndex < events.size() - 1 && censusOf(events.get(censusIndex)) == null) {
      censusIndex++;
    }
    return censusOf(events.get(censusIndex));
  }

  /** A heap names its halves anew only when it is sound again, but they change roles at once. */
  private void beginPass(String name, @Nullable Census after) {
    steps.close();
    steps.beginChapter(pause, name, explainPass(name));
    steps.lists.values().removeIf(List::isEmpty);
    if (after != null && FLIPPING_PASSES.contains(name)) {
      steps.setAreas(after, area -> area.replace("idle half", "from-space"));
    }
  }

  private String explainPass(String name) {
    String marker = heading.marker();
    return phrasebook.explanation(
        "pass " + name + " of " + heading.collector(),
        "pass " + name + " on " + heading.heap() + " by " + (marker == null ? "default" : marker),
        "pass " + name + " by " + marker,
        "pass " + name);
  }

  private void beginPause(Event.PauseStart start) {
    reconcile(start.census(), false);
    steps.dropEmptyChapter();
    pauseKind = start.kind().equals("full") ? "collection" : start.kind();
    pause = ++pauses + ". " + (start.kind().equals("full") ? "full collection" : start.kind());
    presentBeforePause = new HashSet<>(model.objects);
    presentBeforePause.removeIf(object -> object.life == Life.FREED);
  }

  private void endPause(Census census) {
    String state = census.midCycle() ? "end of a step" : "end";
    steps.beginChapter(
        pause, Story.Chapter.RESULT, phrasebook.explanation(state + " " + pauseKind, state));
    StepList.Draft step = steps.begin(List.of(), 0);
    reconcile(census, true);
    List<SceneObject> freed = new ArrayList<>(objectsThatAre(Life.FREED));
    freed.retainAll(presentBeforePause);
    List<SceneObject> garbage = objectsThatAre(Life.GARBAGE);
    StringBuilder text = new StringBuilder("The " + pauseKind + " is over");
    if (freed.isEmpty()) {
      text.append(census.midCycle() ? ", but the cycle goes on." : ", and has freed nothing.");
    } else {
      text.append(". It has freed ").append(Wording.mentions(freed)).append(": ");
      text.append(Units.count(freed.stream().mapToInt(SceneObject::size).sum(), "word"))
          .append('.');
    }
    if (!garbage.isEmpty() && !census.midCycle()) {
      text.append(' ').append(Wording.mentions(garbage));
      text.append(garbage.size() == 1 ? " is garbage, but stays." : " are garbage, but stay.");
    }
    step.sentence = text.toString();
    steps.lists.values().removeIf(List::isEmpty);
    pause = "";
    beginProgram();
  }

  private void grow(Event.Growth growth) {
    List<Write> writes = growth.writes();
    StepList.Draft step = steps.begin(writes.isEmpty() ? List.of() : writes.get(0).stack(), 0);
    step.sentence =
        "The heap moves into a larger array, of " + Units.count(growth.words(), "word") + ".";
    for (Write write : writes) {
      model.writeUnseen(write);
      step.add(write);
    }
  }

  private void fail(Event.Fault fault) {
    steps.dropEmptyChapter();
    steps.beginChapter(pause, "the failure", fault.report());
    List<Frame> stack = culprit == null ? fault.stack() : culprit.stack();
    int shown = phrasebook.frameToShow(stack, 0);
    StepList.Draft step = steps.begin(stack, shown);
    step.fault = true;
    String first = Wording.harmless(fault.report().lines().findFirst().orElse(""));
    if (!model.isAddress(fault.address())) {
      step.sentence = "Here the run fails: " + first;
      return;
    }
    model.changedCells.add(model.cell(fault.address()));
    step.focus.add(fault.address());
    String word = "The verifier rejects " + wording.cell(fault.address());
    step.sentence =
        culprit == null || culprit.stack().isEmpty()
            ? word + ", which nothing has written since the replay began."
            : word
                + ", last written in step "
                + culpritStep
                + " by "
                + culprit.stack().get(shown).place()
                + ".";
  }
}
