package utilisp.repl.replay.story;

import static utilisp.repl.replay.recording.Event.NO_PLACE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.story.WordMeaning.Edge;
import utilisp.repl.replay.story.WordMeaning.Home;

/** Puts words, cells and objects into English, and fills in the sentences of clauses. */
final class Wording {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)(?::([\\w.]+))?}");
  private static final Pattern SENTENCE_START = Pattern.compile("(^|\\. )(the|word|slot|a) ");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");
  private static final Map<String, String> BRIEF = Map.of("header", "hdr", "value", "val");
  private static final int MAX_LISTED = 12;

  private final HeapModel model;
  private final List<String> outsiders;

  Wording(HeapModel model, List<String> outsiders) {
    this.model = model;
    this.outsiders = outsiders;
  }

  /** A user's text without the characters that would act on a terminal or mark a name. */
  static String harmless(String text) {
    return CONTROL.matcher(text).replaceAll("\uFFFD");
  }

  /** The same for a name, which must stay on its line. */
  static String harmlessName(String name) {
    return harmless(name).replaceAll("\\s", " ");
  }

  static String capitalized(String sentences) {
    return SENTENCE_START
        .matcher(sentences)
        .replaceAll(start -> {
          String word = start.group(2);
          return start.group(1) + Character.toUpperCase(word.charAt(0)) + word.substring(1) + " ";
        });
  }

  /** As in "A, B and C". */
  static String list(List<String> items) {
    List<String> shown = new ArrayList<>(items.subList(0, Math.min(items.size(), MAX_LISTED)));
    if (items.size() > MAX_LISTED) {
      shown.add((items.size() - MAX_LISTED) + " more");
    }
    int last = shown.size() - 1;
    return last < 1
        ? String.join("", shown)
        : String.join(", ", shown.subList(0, last)) + " and " + shown.get(last);
  }

  static String mentions(List<SceneObject> objects) {
    return list(objects.stream().map(SceneObject::mention).toList());
  }

  /** As in "the car of A". */
  String cell(int place) {
    Cell cell = model.find(place);
    if (cell != null && cell.root != null) {
      return "the root " + cell.root.name();
    } else if (cell == null || cell.owner == null) {
      return place < 0 ? "a root" : "word " + place;
    }
    return field(new Home(cell.owner, cell.offset), cell.left ? "the original " : "");
  }

  static String field(Home home, String age) {
    String name = home.object().fields.get(home.offset()).name();
    String part = name.startsWith("[") ? "slot " + name.replaceAll("\\D", "") : "the " + name;
    return part + " of " + age + home.object().mention();
  }

  /** As in "A.car". */
  String briefCell(int place) {
    Cell cell = model.find(place);
    if (cell != null && cell.root != null) {
      return cell.root.name();
    }
    Home home = cell == null ? null : cell.home();
    return home == null ? "@" + place : briefField(home);
  }

  static String briefField(Home home) {
    String name = home.object().fields.get(home.offset()).name();
    return home.object().name()
        + (name.startsWith("[") ? "" : ".")
        + BRIEF.getOrDefault(name, name);
  }

  String objectAt(int place) {
    SceneObject owner = model.ownerOf(place);
    return owner == null ? cell(place) : owner.mention();
  }

  /** A word that is no pointer into the scene, as Lisp prints it. */
  String atom(int bits) {
    int word = bits & ~Word.LOW_MASK;
    if (Word.isFixnum(word)) {
      return Integer.toString(Word.fixnumValue(word));
    } else if (!Word.isMarker(word)) {
      return word == Word.NIL ? "nil" : word == Word.T ? "t" : hex(bits);
    }
    int outsider = Script.outsiderIndex(word);
    if (outsider >= 0 && outsider < outsiders.size()) {
      return harmlessName(outsiders.get(outsider));
    }
    return switch (word) {
      case Word.UNBOUND -> "unbound";
      case Word.CLEARED -> "cleared";
      case Word.POISON -> "poison";
      default -> "marker " + Word.markerNumber(word);
    };
  }

  static String hex(int word) {
    return String.format(Locale.ROOT, "%08x", word);
  }

  /** What a word stands for or leads to, for the middle of a sentence. */
  String content(WordMeaning meaning, int word) {
    Edge edge = meaning.edge();
    if (edge != null) {
      return edge.inside() == 0
          ? edge.object().mention()
          : field(new Home(edge.object(), edge.inside()), "");
    }
    return switch (meaning.form()) {
      case VALUE -> atom(word);
      case REVERSED, WAITING ->
          meaning.place() == NO_PLACE ? "the root" : objectAt(meaning.place());
      case LINK -> cell(meaning.place());
      default -> meaning.place() == NO_PLACE ? hex(word) : "word " + meaning.place();
    };
  }

  /**
   * Fills in a clause's sentence. A placeholder that means nothing here stays as it is written.
   *
   * @param written the cell that the line has just written, if any
   */
  String fill(String sentence, @Nullable Cell written, Map<String, Integer> variables) {
    Matcher placeholders = PLACEHOLDER.matcher(sentence);
    return placeholders.replaceAll(found -> {
      Integer variable = found.group(2) == null ? null : variables.get(found.group(2));
      String text = null;
      if (variable != null) {
        text = ofVariable(found.group(1), variable);
      } else if (written != null && found.group(2) == null) {
        text = ofCell(found.group(1), written);
      }
      return Matcher.quoteReplacement(text == null ? found.group() : text);
    });
  }

  /** The drawn words that a sentence names by variables. */
  List<Integer> placesIn(String sentence, Map<String, Integer> variables) {
    List<Integer> places = new ArrayList<>();
    for (Matcher found = PLACEHOLDER.matcher(sentence); found.find(); ) {
      Integer value = found.group(2) == null ? null : variables.get(found.group(2));
      if (value != null && !found.group(1).equals("number")) {
        places.add(found.group(1).equals("pointer") ? Word.address(value) : value);
      }
    }
    places.removeIf(place -> model.find(place) == null);
    return places;
  }

  /** The object for which a {@code {value:v}} or a {@code {pointer:v}} stands, if any. */
  @Nullable SceneObject objectNamed(String placeholder, Map<String, Integer> variables) {
    Matcher found = PLACEHOLDER.matcher(placeholder);
    Integer value = found.matches() ? variables.get(found.group(2)) : null;
    if (value == null) {
      return null;
    } else if (found.group(1).equals("pointer")) {
      return Script.isObject(value) ? model.ownerOf(Word.address(value)) : null;
    }
    Cell cell = model.find(value);
    Edge edge = cell == null ? null : cell.meaning.edge();
    return edge == null ? null : edge.object();
  }

  private @Nullable String ofVariable(String what, int value) {
    Cell cell = model.find(value);
    return switch (what) {
      case "cell" -> cell(value);
      case "slot" -> briefCell(value);
      case "object" -> objectAt(value);
      case "pointer" -> Script.isObject(value) ? objectAt(Word.address(value)) : atom(value);
      case "value" -> cell == null ? null : content(cell.meaning, cell.word);
      case "number" -> Integer.toString(value);
      default -> null;
    };
  }

  private @Nullable String ofCell(String what, Cell cell) {
    SceneObject owner = cell.owner;
    Home home = cell.meaning.home();
    return switch (what) {
      case "cell" -> cell(cell.place);
      case "object" -> objectAt(cell.place);
      case "value" -> content(cell.meaning, cell.word);
      case "old" -> content(cell.previous, cell.previousWord);
      case "home" -> home == null ? "the chain so far" : field(home, "");
      case "address" -> Integer.toString(cell.meaning.place());
      case "here" -> Integer.toString(cell.place);
      case "from" -> owner == null ? null : Integer.toString(owner.formerAddress);
      case "to" -> owner == null ? null : Integer.toString(owner.address);
      case "note" -> Integer.toString(model.format.note(cell.word));
      default -> null;
    };
  }

  /** For a write of which only its effect is known. */
  String guess(Cell cell) {
    WordForm form = cell.meaning.form();
    boolean wasMarked = model.format.isMarked(cell.previousWord, cell.previous.form());
    if (cell.owner != null && form == cell.previous.form() && wasMarked != isMarked(cell)) {
      return cell.owner.mention() + (wasMarked ? " loses its mark." : " is marked.");
    }
    return switch (form) {
      case POINTER -> cell(cell.place) + " now points to " + pointee(cell.meaning) + ".";
      case VALUE -> cell(cell.place) + " becomes " + atom(cell.word) + ".";
      case FORWARD -> cell(cell.place) + " now holds the address " + cell.meaning.place() + ".";
      case FREE -> "a free chunk begins at " + cell.place + ".";
      default ->
          cell(cell.place)
              + " changes from "
              + hex(cell.previousWord)
              + " to "
              + hex(cell.word)
              + ".";
    };
  }

  boolean isMarked(Cell cell) {
    return model.format.isMarked(cell.word, cell.meaning.form());
  }

  private String pointee(WordMeaning pointer) {
    return content(pointer, 0) + (pointer.edge() == null ? "" : ", at " + pointer.place());
  }
}
