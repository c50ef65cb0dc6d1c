package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Kind;
import utilisp.repl.replay.recording.Census;

/** One object, followed from address to address. */
final class SceneObject {
  private static final int LETTERS = 26;

  enum Life {
    LIVE,
    /** No root leads to it, whether or not the collector knows. */
    GARBAGE,
    FREED
  }

  final int number;
  final Kind kind;
  final List<Census.Field> fields;

  /** For each word, where it led when the heap was last sound. No collection changes that. */
  final WordMeaning.@Nullable Edge[] edges;

  int address;
  int formerAddress;

  /** Where it was when the heap was last sound. */
  int soundAddress;

  Life life = Life.LIVE;

  SceneObject(int number, Census.Resident resident) {
    this.number = number;
    kind = resident.kind();
    fields = resident.fields();
    edges = new WordMeaning.Edge[fields.size()];
    address = resident.address();
    formerAddress = address;
    soundAddress = address;
  }

  int size() {
    return fields.size();
  }

  int offsetOf(String field) {
    return fields.stream().map(Census.Field::name).toList().indexOf(field);
  }

  boolean covers(int place) {
    return place >= address && place < address + size();
  }

  boolean resembles(Census.Resident resident) {
    return kind == resident.kind() && size() == resident.fields().size();
  }

  /** A to Z, then A2 and so on: capitals, which a Lisp's own names seldom are. */
  String name() {
    String letter = String.valueOf((char) ('A' + number % LETTERS));
    return number < LETTERS ? letter : letter + (number / LETTERS + 1);
  }

  /** The name as a sentence has it. */
  String mention() {
    return Story.NAME_MARK + name() + Story.NAME_MARK;
  }

  Story.ObjectInfo info() {
    List<Integer> slots = new ArrayList<>();
    for (int offset = 0; offset < size(); offset++) {
      if (fields.get(offset).isSlot()) {
        slots.add(offset);
      }
    }
    List<String> names = fields.stream().map(Census.Field::name).toList();
    return new Story.ObjectInfo(name(), kind.label(), names, slots);
  }

  Story.ObjectView view() {
    List<Integer> targets = new ArrayList<>();
    for (WordMeaning.Edge edge : edges) {
      targets.add(edge == null ? -1 : edge.object().number);
    }
    return new Story.ObjectView(number, address, life.name().toLowerCase(Locale.ROOT), targets);
  }
}
