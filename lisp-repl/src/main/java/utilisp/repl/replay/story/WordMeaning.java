package utilisp.repl.replay.story;

import org.jspecify.annotations.Nullable;
import utilisp.repl.replay.recording.Event;

/**
 * What a word was written to mean. The bits alone cannot say: a pointer, a reversed one and a link
 * may all look the same.
 *
 * @param place where it leads, or {@link Event#NO_PLACE}
 * @param edge for a pointer, the object that it stands for, wherever that is by now
 * @param home for a word of an object or a root, whose it is
 * @param label what to call raw bits, or empty
 */
record WordMeaning(
    WordForm form, int place, @Nullable Edge edge, @Nullable Home home, String label) {
  static final WordMeaning EMPTY = of(WordForm.EMPTY, Event.NO_PLACE);

  /** A pointer as the program sees it: to an object, or so many words into one. */
  record Edge(SceneObject object, int inside) {}

  /** A word of an object, which stays the same when the object moves. */
  record Home(SceneObject object, int offset) {}

  static WordMeaning of(WordForm form, int place) {
    return new WordMeaning(form, place, null, null, "");
  }

  /** Whether the program could meet such a word. */
  boolean isOrdinary() {
    return switch (form) {
      case EMPTY, HEADER, VALUE, POINTER -> true;
      case RAW -> label.isEmpty();
      default -> false;
    };
  }
}
