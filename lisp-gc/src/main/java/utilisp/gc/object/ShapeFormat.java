package utilisp.gc.object;

import utilisp.gc.Format;

/**
 * The slots of objects, layouts and property maps beyond those that collectors read.
 *
 * <pre>
 * object   layout | identity (raw) | prototype | property cells ... | overflow array, or table
 * layout   map | in-object count | overflow count | next layout of the map
 * map      special count | parent | layouts | transitions | fork | fingerprint | keys ...
 * </pre>
 *
 * A key's position in the map is its slot index. The first slots are cells of the object, and the
 * rest are in the overflow array.
 */
public final class ShapeFormat {
  public static final int SPECIAL_CELLS = 1;
  public static final int PROTOTYPE = Format.OBJECT_FIRST_CELL + SPECIAL_CELLS;
  public static final int FIRST_PROPERTY = PROTOTYPE + 1;

  /** In-object cells that hold no property. */
  public static final int RESERVED_CELLS = FIRST_PROPERTY - Format.OBJECT_FIRST_CELL;

  public static final int LAYOUT_NEXT = Format.LAYOUT_OVERFLOW_COUNT + 1;
  public static final int LAYOUT_FIELDS = LAYOUT_NEXT + 1;

  /** The map without the last key. Strong, so that sharing does not depend on collections. */
  public static final int MAP_PARENT = Format.MAP_SPECIAL_COUNT + 1;

  /** The first of the map's layouts; there is at most one for each in-object count. */
  public static final int MAP_LAYOUTS = 2;

  /** The weak way to the children; see {@link Transitions}. */
  public static final int MAP_TRANSITIONS = 3;

  /** The fork of the parent's transitions that leads here, which this slot keeps alive. */
  public static final int MAP_FORK = 4;

  /** A fixnum made of the keys' names and their order. */
  public static final int MAP_FINGERPRINT = 5;

  public static final int MAP_FIRST_KEY = 6;

  /** Each map repeats its parent's keys, so an object with more becomes a dictionary. */
  public static final int MAX_KEYS = 32;

  private ShapeFormat() {}
}
