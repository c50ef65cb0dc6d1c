package utilisp.core.lab;

import static java.util.Map.entry;

import java.util.BitSet;
import java.util.Map;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;
import utilisp.gc.object.ShapeFormat;
import utilisp.gc.table.Entries;
import utilisp.gc.table.TableFields;

/** Names each word of one object. No name has a space, so that each can be typed as a symbol. */
final class FieldNames {
  private static final Map<Kind, Map<Integer, String>> FIXED =
      Map.ofEntries(
          entry(Kind.CONS, Map.of(Format.CAR, "car", Format.CDR, "cdr")),
          entry(
              Kind.SYMBOL,
              Map.of(
                  Format.SYMBOL_VALUE, "value",
                  Format.SYMBOL_DEFINITION, "definition",
                  Format.SYMBOL_PLIST, "plist",
                  Format.SYMBOL_NAME, "name")),
          entry(
              Kind.FLONUM, Map.of(Format.FLONUM_HIGH, "high-bits", Format.FLONUM_LOW, "low-bits")),
          entry(Kind.STRING, Map.of(Format.BYTE_COUNT, "byte-count")),
          entry(Kind.BIGNUM, Map.of(Format.BYTE_COUNT, "byte-count")),
          entry(Kind.STREAM, Map.of(Format.STREAM_NAME, "name", Format.STREAM_HANDLE, "handle")),
          entry(Kind.CODE, Map.of(Format.CODE_NAME, "name", Format.CODE_ENTRY, "entry")),
          entry(
              Kind.OBJECT,
              Map.of(
                  Format.OBJECT_LAYOUT, "layout",
                  Format.OBJECT_IDENTITY, "identity",
                  ShapeFormat.PROTOTYPE, "prototype")),
          entry(
              Kind.LAYOUT,
              Map.of(
                  Format.LAYOUT_MAP, "map",
                  Format.LAYOUT_IN_OBJECT_COUNT, "in-object-count",
                  Format.LAYOUT_OVERFLOW_COUNT, "overflow-count",
                  ShapeFormat.LAYOUT_NEXT, "next-layout")),
          entry(
              Kind.PROPERTY_MAP,
              Map.of(
                  Format.MAP_SPECIAL_COUNT, "raw-cell-count",
                  ShapeFormat.MAP_PARENT, "parent",
                  ShapeFormat.MAP_LAYOUTS, "layouts",
                  ShapeFormat.MAP_TRANSITIONS, "transitions",
                  ShapeFormat.MAP_FORK, "fork",
                  ShapeFormat.MAP_FINGERPRINT, "fingerprint")),
          entry(
              Kind.TABLE,
              Map.ofEntries(
                  entry(TableFields.ARRAY, "entries"),
                  entry(TableFields.KIND, "kind"),
                  entry(TableFields.COUNT, "count"),
                  entry(TableFields.LAST, "last-entry"),
                  entry(TableFields.FIRST_YOUNG, "first-young"),
                  entry(TableFields.REACH, "hash-reach"),
                  entry(TableFields.EPOCH, "epoch"),
                  entry(TableFields.EPOCH + 1, "epoch-high"),
                  entry(TableFields.TENURED_EPOCH, "tenured-epoch"),
                  entry(TableFields.TENURED_EPOCH + 1, "tenured-epoch-high"),
                  entry(TableFields.COUNT_EPOCH, "count-epoch"),
                  entry(TableFields.COUNT_EPOCH + 1, "count-epoch-high"),
                  entry(TableFields.PRUNED_AT, "pruned-at"),
                  entry(TableFields.PRUNED_ENTRY, "pruned-entry"),
                  entry(TableFields.HAS_ADDRESSES, "has-addresses"))),
          entry(
              Kind.WEAK_CONS,
              Map.of(
                  WeakFormat.CAR,
                  "weak-car",
                  WeakFormat.CDR,
                  "weak-cdr",
                  WeakFormat.NEXT,
                  "next-weak")),
          entry(
              Kind.EPHEMERON,
              Map.of(
                  WeakFormat.KEY, "key",
                  WeakFormat.VALUE, "value",
                  WeakFormat.NEXT, "next-weak",
                  WeakFormat.FUNCTION, "function",
                  WeakFormat.STATE, "state",
                  WeakFormat.WAITED, "next-waiting",
                  WeakFormat.DISPLACED, "displaced-word")));

  private static final Map<Integer, String> TABLE_ENTRY =
      Map.of(
          Entries.KEY, "key-",
          Entries.VALUE, "value-",
          Entries.CODE, "hash-",
          Entries.NEXT_IN_BUCKET, "next-in-bucket-",
          Entries.NEXT_YOUNG, "next-young-");

  private final Vm vm;
  private final Heap heap;
  private final int object;
  private final int owner;
  private final Kind kind;
  private final BitSet slots = new BitSet();

  // The words that are fields, as offsets from the object's address.
  private final int firstField;
  private final int endOfFields;

  /** The owner is the object by way of which this one was reached: an array's meaning is its. */
  FieldNames(Vm vm, int object, int owner) {
    this.vm = vm;
    this.heap = vm.heap;
    this.object = object;
    this.owner = owner;
    this.kind = heap.kindOf(object);
    int start = Word.address(object);
    heap.forEachSlot(object, cell -> slots.set(cell - start));
    if (kind == Kind.CONS || kind == Kind.SYMBOL || kind == Kind.VECTOR || kind == Kind.REFERENCE) {
      firstField = slots.isEmpty() ? heap.sizeInWords(object) : slots.nextSetBit(0);
      endOfFields = firstField + slots.cardinality();
    } else {
      firstField = heap.payload(object) - start;
      endOfFields = firstField + heap.payloadWords(object);
    }
  }

  /** Whether the word at this offset from the object's address is a Lisp word, not raw bits. */
  boolean isSlot(int offset) {
    return slots.get(offset);
  }

  /** The offset of the first slot of this name, or -1. */
  int slotNamed(String name) {
    return slots.stream().filter(offset -> nameAt(offset).equals(name)).findFirst().orElse(-1);
  }

  String nameAt(int offset) {
    if (offset < firstField) {
      return offset == 0 ? "header" : "size";
    } else if (offset >= endOfFields) {
      boolean repeatsSize =
          heap.memory()[Word.address(object) + offset] == heap.sizeInWords(object);
      return repeatsSize ? "size" : "collector-word";
    }
    String fixed = FIXED.getOrDefault(kind, Map.of()).get(offset - firstField);
    return fixed != null ? fixed : numbered(offset - firstField);
  }

  private String numbered(int field) {
    int fields = endOfFields - firstField;
    return switch (kind) {
      case STRING -> "bytes-" + (field - Format.FIRST_BYTES) * Word.BYTES;
      case BIGNUM -> "limb-" + (field - Format.FIRST_LIMB);
      case CODE -> "quote-" + (field - Format.CODE_FIRST_QUOTE);
      case PROPERTY_MAP -> "key-" + (field - ShapeFormat.MAP_FIRST_KEY);
      case REFERENCE -> field == 0 ? "vector" : "index";
      case VECTOR -> {
        int index = field - (fields - heap.vectorLength(object));
        yield index < 0 ? "references" : "element-" + index;
      }
      case OBJECT ->
          field == fields - 1 ? "overflow" : property(object, field - ShapeFormat.FIRST_PROPERTY);
      default -> inArray(field, fields);
    };
  }

  private String inArray(int field, int fields) {
    if (heap.is(Kind.OBJECT, owner)) {
      return property(
          owner, HiddenClasses.cells(heap, heap.slot(owner, Format.OBJECT_LAYOUT)) + field);
    } else if (!heap.is(Kind.TABLE, owner)) {
      return "element-" + field;
    }
    int firstBucket = fields / (Entries.ENTRY_WORDS + 1) * Entries.ENTRY_WORDS;
    return field >= firstBucket
        ? "bucket-" + (field - firstBucket)
        : TABLE_ENTRY.getOrDefault(field % Entries.ENTRY_WORDS, "")
            + (field / Entries.ENTRY_WORDS + 1);
  }

  private String property(int holder, int index) {
    int map = heap.slot(heap.slot(holder, Format.OBJECT_LAYOUT), Format.LAYOUT_MAP);
    int[] keys = HiddenClasses.keys(heap, map);
    return index < keys.length ? BriefText.of(vm, keys[index]) : "spare";
  }
}
