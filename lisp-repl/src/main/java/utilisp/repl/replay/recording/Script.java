package utilisp.repl.replay.recording;

import java.util.List;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * What a form did to the objects of its scene.
 *
 * <p>Values are words. A pointer other than {@code nil} and {@code t} is the identity of a scene
 * object, and no address. An <em>outsider</em>, such as a symbol that is older than the scene, is a
 * marker, which every collector leaves alone.
 *
 * @param outsiders how each is printed
 * @param words what the objects take, with two header words for each
 */
public record Script(
    List<Operation> operations, List<String> rootNames, List<String> outsiders, int words) {
  /** The name of a root that holds a value which is no variable's yet. */
  public static final String TEMPORARY = "temporary";

  /** The name of the root that holds the form's value. */
  public static final String RESULT = "result";

  /** Well above the evaluator's own markers. */
  private static final int FIRST_OUTSIDER = 1 << 12;

  public static int outsider(int index) {
    return Word.marker(FIRST_OUTSIDER + index);
  }

  /** Negative for a marker that is no outsider. */
  public static int outsiderIndex(int marker) {
    return Word.markerNumber(marker) - FIRST_OUTSIDER;
  }

  public static boolean isObject(int value) {
    return Word.isPointer(value) && Word.address(value) >= Word.FIXED_WORDS;
  }

  /** One thing that the form did. An offset counts fields, or the elements of a vector. */
  public sealed interface Operation {}

  /**
   * Makes an object.
   *
   * @param size of the payload, or a vector's length; for a reference, the index
   * @param first a car, a symbol's name, an object's layout or a reference's vector
   * @param second a cdr
   */
  public record Allocate(int object, Kind kind, int size, int first, int second)
      implements Operation {}

  /** Writes a slot. */
  public record Store(int holder, int offset, int value) implements Operation {}

  /** Writes a word that is no slot. */
  public record StoreRaw(int holder, int offset, int bits) implements Operation {}

  /** Reads a slot, which a barrier may act on. */
  public record Load(int holder, int offset) implements Operation {}

  /** Changes the root that has this place in {@link Script#rootNames}. */
  public record SetRoot(int root, int value) implements Operation {}

  /** A call of {@code gc}, or else of {@code gc-step}. */
  public record Collect(boolean full) implements Operation {}
}
