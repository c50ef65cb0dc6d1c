package utilisp.repl.replay.story;

import static utilisp.repl.replay.recording.Event.NO_PLACE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Kind;
import utilisp.repl.replay.story.Story.ObjectView;
import utilisp.repl.replay.story.Story.WordView;
import utilisp.repl.replay.story.WordMeaning.Edge;
import utilisp.repl.replay.story.WordMeaning.Home;

/** Says how each word is to be drawn, and gives each step the drawings that have changed. */
final class WordViews {
  /** Raw bits below this are taken for a count. */
  private static final int LARGEST_COUNT = 99_999;

  private final HeapModel model;
  private final Wording wording;
  private final String noteName;
  private final Map<Integer, WordView> shownWords = new HashMap<>();
  private final Map<Integer, ObjectView> shownObjects = new HashMap<>();

  /** The note's name says what this collector keeps in that part of a header. */
  WordViews(HeapModel model, Wording wording, String noteName) {
    this.model = model;
    this.wording = wording;
    this.noteName = noteName;
  }

  List<WordView> takeChangedWords() {
    List<WordView> changed = new ArrayList<>();
    for (Cell cell : model.changedCells) {
      WordView view = view(cell);
      if (!view.equals(shownWords.put(cell.place, view))) {
        changed.add(view);
      }
    }
    model.changedCells.clear();
    return changed;
  }

  List<ObjectView> takeChangedObjects() {
    List<ObjectView> changed = new ArrayList<>();
    for (SceneObject object : model.changedObjects) {
      ObjectView view = object.view();
      if (!view.equals(shownObjects.put(object.number, view))) {
        changed.add(view);
      }
    }
    model.changedObjects.clear();
    return changed;
  }

  private WordView view(Cell cell) {
    WordMeaning meaning = cell.meaning;
    WordForm form = cell.isDisplaced() ? WordForm.DISPLACED : HeapModel.shownForm(meaning);
    boolean leads = form != WordForm.DISPLACED && meaning.place() != NO_PLACE;
    return new WordView(
        cell.place,
        cell.word,
        form.label(),
        text(cell, form),
        explain(cell, form).replace(String.valueOf(Story.NAME_MARK), ""),
        model.format.flags(cell.word, meaning.form(), noteName),
        cell.owner == null ? null : cell.owner.number,
        cell.offset,
        cell.left,
        leads ? meaning.place() : null,
        leads ? targetOf(meaning) : null,
        WordFormat.layoutOf(cell.word, meaning.form()));
  }

  private @Nullable Integer targetOf(WordMeaning meaning) {
    SceneObject target =
        switch (meaning.form()) {
          case REVERSED, LINK, WAITING -> model.ownerOf(meaning.place());
          default -> meaning.edge() == null ? null : meaning.edge().object();
        };
    return target == null ? null : target.number;
  }

  private String text(Cell cell, WordForm form) {
    WordMeaning meaning = cell.meaning;
    int place = meaning.place();
    return switch (form) {
      case EMPTY -> "";
      case HEADER -> cell.owner == null ? "" : kindName(cell.owner.kind);
      case RAW -> meaning.label().isEmpty() ? rawText(cell) : meaning.label();
      case VALUE -> wording.atom(cell.word);
      case POINTER -> pointee(meaning);
      case UPDATED -> pointee(meaning) + "′";
      case STALE -> "old " + pointee(meaning);
      case REVERSED, WAITING -> place == NO_PLACE ? "root" : ownerName(place);
      case LINK -> wording.briefCell(place);
      case DISPLACED -> meaning.home() == null ? "" : Wording.briefField(meaning.home());
      case FORWARD -> place == NO_PLACE ? "" : Integer.toString(place);
      case BRIDGE -> chunkText("skip", cell);
      case FREE -> meaning.label().isEmpty() ? chunkText("free", cell) : meaning.label();
    };
  }

  private static String kindName(Kind kind) {
    return kind == Kind.PROPERTY_MAP ? "map" : kind == Kind.WEAK_CONS ? "weak" : kind.label();
  }

  private String ownerName(int place) {
    SceneObject owner = model.ownerOf(place);
    return owner == null ? "@" + place : owner.name();
  }

  private String chunkText(String verb, Cell cell) {
    int words = model.format.freeChunkWords(cell.word);
    if (words > 0) {
      return verb + " " + words;
    }
    return cell.meaning.place() == NO_PLACE ? verb : "to " + cell.meaning.place();
  }

  private static String pointee(WordMeaning pointer) {
    Edge edge = pointer.edge();
    if (edge == null) {
      return "@" + pointer.place();
    }
    return edge.inside() == 0
        ? edge.object().name()
        : Wording.briefField(new Home(edge.object(), edge.inside()));
  }

  private static String rawText(Cell cell) {
    SceneObject owner = cell.owner;
    if (owner != null && owner.kind == Kind.STRING && cell.offset > owner.offsetOf("length")) {
      StringBuilder text = new StringBuilder();
      for (int rest = cell.word; rest != 0; rest >>>= Byte.SIZE) {
        char letter = (char) (rest & 0xff);
        text.append(letter >= ' ' && letter <= '~' ? letter : '·');
      }
      return text.toString();
    }
    boolean isCount = cell.word >= 0 && cell.word <= LARGEST_COUNT;
    return isCount ? Integer.toString(cell.word) : Wording.hex(cell.word);
  }

  private String explain(Cell cell, WordForm form) {
    WordMeaning meaning = cell.meaning;
    String content = wording.content(meaning, cell.word);
    Home home = meaning.home();
    return switch (form) {
      case EMPTY -> cell.resident() == null ? "free space" : "not yet written";
      case HEADER -> "the header of " + wording.objectAt(cell.place);
      case RAW ->
          meaning.label().isEmpty() ? "raw bits, which no collector follows" : meaning.label();
      case VALUE -> content + ", which is no pointer into this heap";
      case POINTER -> "a pointer to " + content;
      case UPDATED -> "a pointer to " + meaning.place() + ", where " + content + " will be";
      case STALE -> "a pointer to " + meaning.place() + ", where " + content + " was";
      case REVERSED -> "a reversed pointer: the way back to " + content;
      case LINK -> "a link to " + content + ", the next cell in a chain";
      case DISPLACED ->
          (home == null ? content : Wording.field(home, "")) + ", which is parked here for now";
      case FORWARD -> "the new address of " + wording.objectAt(cell.place);
      case WAITING -> "the way to " + content + ", an ephemeron that waits for this key";
      case BRIDGE -> "a short cut over garbage";
      case FREE -> "the header of a free chunk";
    };
  }
}
