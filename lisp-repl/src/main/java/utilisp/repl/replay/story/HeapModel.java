package utilisp.repl.replay.story;

import static utilisp.repl.replay.recording.Event.NO_PLACE;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Census;
import utilisp.repl.replay.recording.Event.Write;
import utilisp.repl.replay.recording.Script;
import utilisp.repl.replay.story.SceneObject.Life;
import utilisp.repl.replay.story.WordMeaning.Edge;

/** The heap at one moment of a replay: whose each word is, and what it means. */
final class HeapModel {
  final WordFormat format;
  final List<SceneObject> objects = new ArrayList<>();

  /** What may look different since a view was last taken. */
  final Set<Cell> changedCells = new LinkedHashSet<>();

  final Set<SceneObject> changedObjects = new LinkedHashSet<>();

  private final int[] words;
  private final NavigableMap<Integer, Cell> cells = new TreeMap<>();

  HeapModel(WordFormat format, int[] firstWords) {
    this.format = format;
    words = firstWords.clone();
  }

  boolean isAddress(int place) {
    return place >= Word.FIXED_WORDS && place < words.length;
  }

  Collection<Cell> cells() {
    return cells.values();
  }

  @Nullable Cell find(int place) {
    return cells.get(place);
  }

  /** The cell at a place, which is drawn from now on. */
  Cell cell(int place) {
    return cells.computeIfAbsent(place, _ -> new Cell(place, place < 0 ? 0 : words[place]));
  }

  /** The object that is, or last was, at a place. */
  @Nullable SceneObject ownerOf(int place) {
    Cell cell = cells.get(place);
    return cell == null ? null : cell.owner;
  }

  @Nullable SceneObject residentAt(int place) {
    Cell cell = cells.get(place);
    return cell == null ? null : cell.resident();
  }

  SceneObject add(Census.Resident resident) {
    SceneObject object = new SceneObject(objects.size(), resident);
    objects.add(object);
    claim(object);
    return object;
  }

  /** The object's old words keep their meanings, since pointers may still lead there. */
  void move(SceneObject object, int address) {
    if (address != object.address) {
      leave(object);
      object.formerAddress = object.address;
      object.address = address;
      claim(object);
      for (Cell cell : cells.values()) {
        Edge edge = cell.meaning.edge();
        if (edge != null ? edge.object() == object : object.covers(cell.meaning.place())) {
          changedCells.add(cell);
        }
      }
    }
  }

  void free(SceneObject object) {
    leave(object);
    setLife(object, Life.FREED);
  }

  void setLife(SceneObject object, Life life) {
    object.life = life;
    changedObjects.add(object);
  }

  private void leave(SceneObject object) {
    for (Cell cell : cells.subMap(object.address, object.address + object.size()).values()) {
      if (cell.owner == object) {
        cell.left = true;
        changedCells.add(cell);
      }
    }
  }

  /** Gives an object back any words that it has lost. */
  void claimAgain(SceneObject object) {
    for (int offset = 0; offset < object.size(); offset++) {
      Cell cell = cell(object.address + offset);
      cell.owner = object;
      cell.offset = offset;
      cell.left = false;
    }
  }

  private void claim(SceneObject object) {
    changedObjects.add(object);
    for (int offset = 0; offset < object.size() && isAddress(object.address + offset); offset++) {
      Cell cell = cell(object.address + offset);
      SceneObject before = cell.resident();
      if (before != null && before != object) {
        free(before);
      }
      cell.owner = object;
      cell.offset = offset;
      cell.left = false;
      mean(cell, WordMeaning.EMPTY);
    }
  }

  /** Makes a cell free space. */
  void empty(Cell cell) {
    cell.owner = null;
    cell.left = false;
    mean(cell, WordMeaning.EMPTY);
  }

  void mean(Cell cell, WordMeaning meaning) {
    cell.meaning = meaning;
    changedCells.add(cell);
  }

  /** A write that no one need see: it is drawn only if its word is drawn anyway. */
  void writeUnseen(Write write) {
    if (write.place() >= 0) {
      words[write.place()] = write.word();
    }
    Cell cell = cells.get(write.place());
    if (cell != null) {
      cell.word = write.word();
      changedCells.add(cell);
    }
  }

  /** Applies a write; a null role is that of a line of which nothing is known. */
  void write(Write write, @Nullable LineRole role, String label) {
    // The links between free chunks would only crowd the picture.
    if (role == LineRole.ERASE || (role == LineRole.FREE && !Word.isObjectTag(write.word()))) {
      erase(write);
      return;
    }
    if (role == LineRole.BRIDGE && !cells.containsKey(write.place())) {
      writeUnseen(write);
      return;
    }
    Cell cell = cell(write.place());
    WordMeaning meaning = meaningOf(cell, write, role, label);
    cell.previous = cell.meaning;
    cell.previousWord = cell.word;
    writeUnseen(write);
    if (meaning.form() == WordForm.FREE) {
      vacate(cell.place, cell.place + Math.max(1, format.freeChunkWords(cell.word)));
    }
    mean(cell, meaning);
  }

  private void erase(Write write) {
    writeUnseen(write);
    Cell cell = cells.get(write.place());
    if (cell != null && cell.root != null) {
      mean(cell, ordinary(cell, write.word(), false));
    } else if (cell != null) {
      vacate(cell);
    }
  }

  /** The objects that have words in a range. */
  List<SceneObject> residentsIn(int start, int end) {
    Set<SceneObject> residents = new LinkedHashSet<>();
    for (Cell cell : cells.subMap(start, Math.max(start, end)).values()) {
      if (cell.resident() != null) {
        residents.add(cell.owner);
      }
    }
    return List.copyOf(residents);
  }

  /** Makes a range free space, and frees what was there. */
  void vacate(int start, int end) {
    cells.subMap(start, Math.max(start, end)).values().forEach(this::vacate);
  }

  private void vacate(Cell cell) {
    SceneObject resident = cell.resident();
    if (resident != null) {
      free(resident);
    }
    empty(cell);
  }

  private WordMeaning meaningOf(Cell cell, Write write, @Nullable LineRole role, String label) {
    int word = write.word();
    if (role == null) {
      return guess(cell, word);
    }
    return switch (role) {
      case BITS -> cell.meaning;
      case DISPLACE -> carried(cell, write);
      case REVERSE -> leading(WordForm.REVERSED, WordFormat.address(word));
      case LINK -> WordMeaning.of(WordForm.LINK, format.linkedPlace(word));
      case FORWARD -> leading(WordForm.FORWARD, WordFormat.address(word));
      case ADDRESS -> leading(WordForm.FORWARD, word);
      case WAIT -> leading(WordForm.WAITING, WordFormat.address(word));
      case BRIDGE -> leading(WordForm.BRIDGE, word);
      case FREE -> new WordMeaning(WordForm.FREE, NO_PLACE, null, null, label);
      case RAW -> new WordMeaning(WordForm.RAW, NO_PLACE, null, null, label);
      default -> ordinary(cell, word, true);
    };
  }

  private WordMeaning leading(WordForm form, int address) {
    return WordMeaning.of(form, isAddress(address) ? address : NO_PLACE);
  }

  /** In a swap the word's origin has been overwritten already. */
  private WordMeaning carried(Cell cell, Write write) {
    Cell origin = cells.get(write.origin());
    if (origin == null) {
      return ordinary(cell, write.word(), true);
    }
    return origin.word == write.word() ? origin.meaning : origin.previous;
  }

  private WordMeaning guess(Cell cell, int word) {
    if (cell.left && cell.offset == 0 && Script.isObject(word)) {
      return leading(WordForm.FORWARD, Word.address(word));
    }
    return cell.resident() == null && format.freeChunkWords(word) > 0
        ? leading(WordForm.FREE, NO_PLACE)
        : ordinary(cell, word, false);
  }

  /**
   * What a word would mean to the program.
   *
   * @param sameTarget whether a pointer is known to stand for the object that the slot led to, even
   *     if that is not at the address yet
   */
  WordMeaning ordinary(Cell cell, int word, boolean sameTarget) {
    WordForm form = WordForm.RAW;
    if (cell.isSlot() && !Word.isObjectTag(word)) {
      form =
          Script.isObject(Word.symbolOf(word)) && Word.isTraced(word)
              ? WordForm.POINTER
              : WordForm.VALUE;
    } else if (cell.owner != null && cell.offset == 0 && Word.isObjectTag(word)) {
      form = WordForm.HEADER;
    }
    if (form != WordForm.POINTER) {
      return new WordMeaning(form, NO_PLACE, null, cell.home(), "");
    }
    int address = WordFormat.address(word);
    Edge edge = sameTarget ? cell.edge() : null;
    Cell there = cells.get(address);
    if (edge == null && there != null && there.owner != null) {
      edge = new Edge(there.owner, there.offset);
    }
    return new WordMeaning(form, address, edge, cell.home(), "");
  }

  /** The form in which an ordinary word is shown, given where its object is by now. */
  static WordForm shownForm(WordMeaning meaning) {
    Edge edge = meaning.edge();
    if (meaning.form() != WordForm.POINTER || edge == null) {
      return meaning.form();
    }
    int base = meaning.place() - edge.inside();
    if (base == edge.object().address) {
      return WordForm.POINTER;
    }
    return base == edge.object().formerAddress ? WordForm.STALE : WordForm.UPDATED;
  }
}
