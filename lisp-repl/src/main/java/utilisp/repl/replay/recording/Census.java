package utilisp.repl.replay.recording;

import java.util.List;
import utilisp.gc.Kind;

/**
 * What a sound heap says of itself. The slots of {@code nil} and {@code t} count as roots.
 *
 * @param midCycle whether a collection is part done, so that its bits and links are still in use
 */
public record Census(List<Area> areas, List<Resident> objects, List<Root> roots, boolean midCycle) {
  /** The target of a word that leads to no object. */
  public static final int NOWHERE = -1;

  /** A region of the heap; {@code end} is one past its last address. */
  public record Area(String name, int start, int end) {}

  /** An object, with one field for each of its words. */
  public record Resident(int address, Kind kind, List<Field> fields) {}

  /**
   * A word of an object, or of a root.
   *
   * @param target the present address of the object that it leads into, or {@link #NOWHERE}
   * @param inside how far into that object it points
   */
  public record Field(String name, boolean isSlot, int target, int inside) {}

  /** A root, at a place as {@link Event} has them. */
  public record Root(int place, int word, boolean weak, Field field) {}
}
