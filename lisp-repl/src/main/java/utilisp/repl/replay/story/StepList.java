package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import utilisp.repl.replay.recording.Census;
import utilisp.repl.replay.recording.Event.Write;
import utilisp.repl.replay.recording.Frame;
import utilisp.repl.replay.story.Story.Area;
import utilisp.repl.replay.story.Story.Call;
import utilisp.repl.replay.story.Story.Change;
import utilisp.repl.replay.story.Story.Chapter;
import utilisp.repl.replay.story.Story.Cursor;
import utilisp.repl.replay.story.Story.Step;

/**
 * The steps and chapters so far. The last step stays open to further writes, and takes its picture
 * of the model when the next begins; so begin a step before changing the model for it. What is
 * written while no step is open goes to the next.
 */
final class StepList {
  /** The step that is being told. */
  static final class Draft {
    String sentence = "";
    boolean fault;
    final Set<Integer> focus = new LinkedHashSet<>();
    private final List<Change> writes = new ArrayList<>();
    private int writeCount;
    private List<Frame> stack = List.of();
    private int shownFrame;
    private int chapter;

    /** Whether the sentence is about a call of this frame's method. */
    boolean isAbout(Frame frame) {
      return !stack.isEmpty()
          && stack.get(shownFrame).className().equals(frame.className())
          && stack.get(shownFrame).method().equals(frame.method());
    }

    void add(Write write) {
      writeCount++;
      if (write.old() != write.word() && writes.size() < Step.MAX_LISTED_WRITES) {
        writes.add(new Change(write.place(), write.old(), write.word()));
      }
    }
  }

  final List<Step> steps = new ArrayList<>();
  final List<Chapter> chapters = new ArrayList<>();
  final Map<String, List<String>> sources = new TreeMap<>();

  /** What the collector keeps outside the heap. */
  final Map<String, List<String>> lists = new LinkedHashMap<>();

  private final HeapModel model;
  private final WordViews views;
  private final Phrasebook phrasebook;
  private final @Nullable BlockGeometry geometry;
  private Draft draft = new Draft();
  private boolean isOpen;
  private List<Area> areas = List.of();
  private List<Area> shownAreas = List.of();
  private Map<String, List<String>> shownLists = Map.of();

  StepList(
      HeapModel model, WordViews views, Phrasebook phrasebook, @Nullable BlockGeometry geometry) {
    this.geometry = geometry;
    this.model = model;
    this.views = views;
    this.phrasebook = phrasebook;
  }

  Draft draft() {
    return draft;
  }

  /** Whether the open step is in the latest chapter. */
  boolean chapterHasStep() {
    return isOpen && draft.chapter == chapters.size() - 1;
  }

  void setAreas(Census census, UnaryOperator<String> naming) {
    areas =
        census.areas().stream()
            .map(a -> new Area(naming.apply(a.name()), a.start(), a.end(), 0))
            .flatMap(area -> geometry == null ? Stream.of(area) : geometry.blocksOf(area).stream())
            .toList();
  }

  void beginChapter(String pause, String name, String explanation) {
    chapters.add(new Chapter(pause, name, explanation, steps.size() + (isOpen ? 1 : 0), 0));
  }

  /** Drops the last chapter if it is a stretch between pauses in which nothing happened. */
  void dropEmptyChapter() {
    Chapter last = chapters.getLast();
    if (last.stepCount() == 0 && last.pause().isEmpty()) {
      chapters.removeLast();
    }
  }

  /** The stack may be empty; the sentence will be about the frame of that index. */
  Draft begin(List<Frame> stack, int shownFrame) {
    close();
    isOpen = true;
    draft.stack = stack;
    draft.shownFrame = shownFrame;
    draft.chapter = chapters.size() - 1;
    Chapter last = chapters.get(draft.chapter);
    chapters.set(
        draft.chapter,
        new Chapter(
            last.pause(), last.name(), last.explanation(), last.firstStep(), last.stepCount() + 1));
    return draft;
  }

  void close() {
    if (isOpen) {
      isOpen = false;
      steps.add(
          new Step(
              Wording.capitalized(draft.sentence),
              draft.chapter,
              draft.fault,
              draft.stack.stream().map(this::call).toList(),
              draft.shownFrame,
              draft.writes,
              draft.writeCount,
              List.copyOf(draft.focus),
              cursors(),
              views.takeChangedWords(),
              views.takeChangedObjects(),
              takeChangedAreas(),
              takeChangedLists()));
      draft = new Draft();
    }
  }

  private Call call(Frame frame) {
    AnnotatedSource source = phrasebook.sourceOf(frame.className());
    if (!source.lines.isEmpty()) {
      sources.put(source.path, source.lines);
    }
    return new Call(source.path, frame.file(), frame.line(), frame.method(), frame.variables());
  }

  /** Of two variables with one name, the inner is shown. */
  private List<Cursor> cursors() {
    Map<String, Cursor> cursors = new LinkedHashMap<>();
    for (Frame frame : draft.stack.subList(draft.shownFrame, draft.stack.size())) {
      for (String variable : phrasebook.sourceOf(frame.className()).cursors) {
        Integer place = frame.variables().get(variable);
        String name = variable.substring(variable.lastIndexOf('.') + 1);
        if (place != null && model.isAddress(place)) {
          cursors.putIfAbsent(name, new Cursor(name, place));
        }
      }
    }
    return List.copyOf(cursors.values());
  }

  private @Nullable List<Area> takeChangedAreas() {
    boolean same = areas.equals(shownAreas);
    shownAreas = areas;
    return same ? null : areas;
  }

  private @Nullable Map<String, List<String>> takeChangedLists() {
    if (lists.equals(shownLists)) {
      return null;
    }
    Map<String, List<String>> copy = new LinkedHashMap<>();
    lists.forEach((name, items) -> copy.put(name, List.copyOf(items)));
    shownLists = copy;
    return copy;
  }
}
