package utilisp.core.lab;

import com.google.common.base.Strings;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;

/** The answer of {@code (inspect x)}: a value's word, bit by bit, and the words of its object. */
final class Inspection {
  private static final int MAX_WORDS = 24;

  private final Vm vm;
  private final Heap heap;

  private Inspection(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** No incremental cycle may be under way. */
  static String describe(Vm vm, int x) {
    return new Inspection(vm).describe(x);
  }

  private String describe(int x) {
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

  private TextTable words(int object) {
    int start = Word.address(object);
    int size = heap.sizeInWords(object);
    BitSet slots = new BitSet();
    heap.forEachSlot(object, cell -> slots.set(cell - start));
    TextTable table = new TextTable("rlll");
    for (int i = 0; i < Math.min(size, MAX_WORDS); i++) {
      int word = heap.memory()[start + i];
      String content = slots.get(i) ? contentOf(word) : "";
      table.row(String.valueOf(start + i), hex(word), roleOf(object, i, slots), content);
    }
    return size > MAX_WORDS
        ? table.row("", "and " + Units.count(size - MAX_WORDS) + " more")
        : table;
  }

  private String roleOf(int object, int offset, BitSet slots) {
    Kind kind = heap.kindOf(object);
    List<String> fields =
        switch (kind) {
          case CONS -> List.of("car", "cdr");
          case SYMBOL -> List.of("value", "definition", "plist", "name");
          default -> List.of();
        };
    if (slots.get(offset)) {
      return fields.isEmpty() ? "slot" : fields.get(offset - slots.nextSetBit(0));
    }
    boolean hasPayload = fields.isEmpty() && kind != Kind.VECTOR && kind != Kind.REFERENCE;
    int firstField = hasPayload ? heap.payload(object) - Word.address(object) : slots.nextSetBit(0);
    return offset < firstField || firstField < 0 ? "header" : "raw";
  }

  private String contentOf(int word) {
    if (word == Word.UNBOUND) {
      return "(empty)";
    }
    return Word.isMarker(word)
        ? "(marker " + Word.markerNumber(word) + ")"
        : BriefText.of(vm, word);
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
