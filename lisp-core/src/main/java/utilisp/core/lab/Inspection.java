package utilisp.core.lab;

import com.google.common.base.Strings;
import java.util.Locale;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Region;
import utilisp.gc.Word;

/** The answer of {@code (inspect x)}: a value's word, bit by bit, and the words of its object. */
final class Inspection {
  private static final int MAX_WORDS = 40;

  private final Vm vm;
  private final Heap heap;
  private int x;

  /** The object whose field has been followed to {@link #x}, or {@code nil}. */
  private int owner = Word.NIL;

  /** No incremental cycle may be under way. */
  Inspection(Vm vm, int x) {
    this.vm = vm;
    this.heap = vm.heap;
    this.x = x;
  }

  /** Goes on to what a field holds. A symbol names the field; a fixnum stands for an element. */
  void follow(int field) {
    String name =
        Word.isFixnum(field)
            ? "element-" + Word.fixnumValue(field)
            : BriefText.of(vm, vm.check.symbol(field));
    int offset =
        Word.isFixnum(x) ? -1 : new FieldNames(vm, heap.objectOf(x), owner).slotNamed(name);
    int word = offset < 0 ? Word.ABSENT : heap.memory()[Word.address(heap.objectOf(x)) + offset];
    if (Word.isMarker(word)) {
      String problem = "this " + heap.kindOf(x).label() + " has no value in a field of that name";
      throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, field, problem);
    }
    owner = heap.objectOf(x);
    x = word;
  }

  String describe() {
    TextTable facts = new TextTable("ll");
    facts.row("value", BriefText.of(vm, x)).row("type", heap.kindOf(x).label());
    facts.row("word", hex(x) + " = " + bits(x));
    if (Word.isFixnum(x)) {
      facts.row("tag bits", "11, a fixnum: the value is in the word");
      return facts.row("address", "none").row("region", "none").toString();
    }
    int object = heap.objectOf(x);
    String bits = binary(x);
    facts.row(
        "tag bits", "00, a pointer; low bits " + bits.substring(Integer.SIZE - Word.LOW_BITS));
    String inside = object == x ? "" : ", inside the vector at " + Word.address(object);
    facts.row("address", Word.address(x) + inside).row("region", regionOf(Word.address(x)));
    facts.row("size", Units.count(heap.sizeInWords(object), "word"));
    return facts + "\n" + words(object);
  }

  private String regionOf(int address) {
    return heap.regions().stream()
        .filter(region -> region.start() <= address && address < region.end())
        .map(Region::name)
        .findFirst()
        .orElse("the fixed words at the bottom");
  }

  private String words(int object) {
    int start = Word.address(object);
    int size = heap.sizeInWords(object);
    FieldNames names = new FieldNames(vm, object, owner);
    TextTable table = new TextTable("rlll");
    String storage = "";
    for (int i = 0; i < Math.min(size, MAX_WORDS); i++) {
      int word = heap.memory()[start + i];
      String name = names.nameAt(i);
      table.row(
          String.valueOf(start + i),
          hex(word),
          name,
          names.isSlot(i) ? inSlot(word) : raw(name, word));
      if (storage.isEmpty()
          && names.isSlot(i)
          && Word.isPointer(word)
          && BriefText.isStorage(heap.kindOf(word))) {
        storage = name;
      }
    }
    if (size > MAX_WORDS) {
      table.row("", "and " + Units.count(size - MAX_WORDS) + " more");
    }
    return table
        + (storage.isEmpty() ? "" : "\nAdd '" + storage + " to the call to follow that field.\n");
  }

  private String inSlot(int word) {
    if (word == Word.UNBOUND) {
      return "(empty)";
    }
    return Word.isMarker(word)
        ? "(marker " + Word.markerNumber(word) + ")"
        : BriefText.of(vm, word);
  }

  private String raw(String name, int word) {
    if (name.equals("header")) {
      return heap.kindOf(heap.objectOf(x)).label();
    } else if (name.startsWith("bytes-")) {
      StringBuilder text = new StringBuilder();
      for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
        char c = (char) Byte.toUnsignedInt((byte) (word >> shift));
        text.append(c < ' ' || c > '~' ? '.' : c);
      }
      return text.toString();
    }
    return name.equals("byte-count") ? String.valueOf(word) : "";
  }

  private static String hex(int word) {
    return String.format(Locale.ROOT, "0x%08x", word);
  }

  /** The top bits, the address or value, and the low bits. */
  private static String bits(int word) {
    return new StringBuilder(binary(word))
        .insert(Integer.SIZE - Word.LOW_BITS, ' ')
        .insert(Word.TAG_BITS, ' ')
        .toString();
  }

  private static String binary(int word) {
    return Strings.padStart(Integer.toBinaryString(word), Integer.SIZE, '0');
  }
}
