package utilisp.core.text;

import java.math.BigInteger;
import java.util.HexFormat;
import utilisp.core.number.Numbers;
import utilisp.core.number.Numerals;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Strings as raw storage: tables, overwritten parts, integers and bits. */
@Chapter("Strings as bytes and bits")
public final class ByteFields {
  private static final int TOP_BIT = 0x80;
  private static final int CASE_SHIFT = 'a' - 'A';

  private enum Blend {
    COPY,
    AND,
    OR,
    XOR
  }

  private ByteFields() {}

  /** Gives {@code upper-case} and {@code lower-case} their values. */
  public static void install(Vm vm) {
    vm.setValue(Known.UPPER_CASE, shiftingTable(vm.heap, 'a', 'z', -CASE_SHIFT));
    vm.setValue(Known.LOWER_CASE, shiftingTable(vm.heap, 'A', 'Z', CASE_SHIFT));
  }

  @Builtin(
      name = "make-character-conversion-table",
      args = "low high shift",
      help = "A table for translate that adds shift to the codes from low to high.")
  public static int conversionTable(Vm vm, int low, int high, int shift) {
    return shiftingTable(
        vm.heap, vm.check.fixnum(low), vm.check.fixnum(high), vm.check.fixnum(shift));
  }

  private static int shiftingTable(Heap heap, int low, int high, int shift) {
    byte[] table = new byte[StringBytes.CODES];
    for (int code = 0; code < table.length; code++) {
      table[code] = (byte) (code >= low && code <= high ? code + shift : code);
    }
    return Boxes.newString(heap, table);
  }

  @Builtin(
      name = "translate",
      args = "str table",
      help = "Replaces each byte, in place, by the one at that index of a table of 256.")
  public static int translate(Vm vm, int str, int tableStr) {
    Heap heap = vm.heap;
    int string = vm.check.str(str);
    int table = vm.check.str(tableStr);
    if (Boxes.length(heap, table) != StringBytes.CODES) {
      throw vm.errors.type(tableStr);
    }
    heap.noteStringChange(string);
    for (int i = 0; i < Boxes.length(heap, string); i++) {
      Boxes.setByte(heap, string, i, Boxes.byteAt(heap, table, Boxes.byteAt(heap, string, i)));
    }
    return string;
  }

  @Builtin(
      name = "string-amend",
      args = "str part [at]",
      help = "Copies part over str, in place, from that index on.")
  public static int amend(Vm vm, int str, int part, int at) {
    return blend(vm, str, part, at, Blend.COPY);
  }

  @Builtin(
      name = "string-amend-and",
      args = "str part [at]",
      help = "Like string-amend, keeping the bits that both bytes have.")
  public static int amendAnd(Vm vm, int str, int part, int at) {
    return blend(vm, str, part, at, Blend.AND);
  }

  @Builtin(
      name = "string-amend-or",
      args = "str part [at]",
      help = "Like string-amend, keeping the bits that either byte has.")
  public static int amendOr(Vm vm, int str, int part, int at) {
    return blend(vm, str, part, at, Blend.OR);
  }

  @Builtin(
      name = "string-amend-xor",
      args = "str part [at]",
      help = "Like string-amend, keeping the bits in which the bytes differ.")
  public static int amendXor(Vm vm, int str, int part, int at) {
    return blend(vm, str, part, at, Blend.XOR);
  }

  private static int blend(Vm vm, int str, int partStr, int at, Blend blend) {
    Heap heap = vm.heap;
    int string = vm.check.str(str);
    int part = vm.check.str(partStr);
    int length = Boxes.length(heap, part);
    int start =
        vm.check.index(
            at == Word.ABSENT ? Word.fixnum(0) : at, Boxes.length(heap, string) - length + 1);
    for (int i = 0; i < length; i++) {
      int old = Boxes.byteAt(heap, string, start + i);
      int given = Boxes.byteAt(heap, part, i);
      int code =
          switch (blend) {
            case COPY -> given;
            case AND -> old & given;
            case OR -> old | given;
            case XOR -> old ^ given;
          };
      heap.noteStringChange(string);
      Boxes.setByte(heap, string, start + i, code);
    }
    return string;
  }

  @Builtin(
      name = "cutout",
      args = "str pos n",
      help = "The n bytes from pos as an unsigned integer, the highest first.",
      readsOnly = true)
  public static int cutout(Vm vm, int str, int position, int n) {
    int string = vm.check.str(str);
    vm.check.fixnum(n);
    int start = vm.check.index(position, Integer.MAX_VALUE);
    int count = vm.check.index(n, Boxes.length(vm.heap, string) - start + 1);
    Numbers.checkBits(vm, (double) count * Byte.SIZE);
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = (byte) Boxes.byteAt(vm.heap, string, start + i);
    }
    return Boxes.newInteger(vm.heap, new BigInteger(1, bytes));
  }

  @Builtin(
      name = "spread",
      args = "integer n",
      help = "A string of the integer's low n bytes, the highest first.",
      readsOnly = true)
  public static int spread(Vm vm, int integer, int n) {
    byte[] bytes = Numbers.integer(vm, integer).toByteArray();
    int length = vm.check.index(n, Integer.MAX_VALUE);
    int string = Boxes.newString(vm.heap, length);
    int sign = bytes[0] < 0 ? -1 : 0;
    for (int i = 1; i <= length; i++) {
      Boxes.setByte(
          vm.heap, string, length - i, i <= bytes.length ? bytes[bytes.length - i] : sign);
    }
    return string;
  }

  @Builtin(
      name = "string-hex-image",
      args = "str",
      help = "Two hexadecimal digits for each byte.",
      readsOnly = true)
  public static int hexImage(Vm vm, Args args) {
    int length = Strings.lengthOf(vm, args.get(0));
    int image = StringBytes.allocate(vm, 2L * length);
    int string = vm.check.str(args.get(0));
    for (int i = 0; i < length; i++) {
      int code = Boxes.byteAt(vm.heap, string, i);
      Boxes.setByte(vm.heap, image, 2 * i, HexFormat.of().toHighHexDigit(code));
      Boxes.setByte(vm.heap, image, 2 * i + 1, HexFormat.of().toLowHexDigit(code));
    }
    return image;
  }

  @Builtin(
      name = "string-hex-value",
      args = "str",
      help = "The bytes that pairs of hexadecimal digits spell.",
      readsOnly = true)
  public static int hexValue(Vm vm, int str) {
    int length = Strings.lengthOf(vm, str);
    if (length % 2 != 0) {
      throw vm.errors.index(Word.fixnum(length));
    }
    String digits = Boxes.text(vm.heap, vm.check.str(str));
    if (!Numerals.isNumeral(digits, 16)) {
      throw vm.errors.type(str);
    }
    return Boxes.newString(vm.heap, HexFormat.of().parseHex(digits));
  }

  @Builtin(
      name = "bref",
      args = "str i",
      help = "Whether bit i is set; bit 0 is the highest of the first byte.",
      readsOnly = true)
  public static boolean bref(Vm vm, int str, int index) {
    int bit = bitIndex(vm, str, index);
    return (Boxes.byteAt(vm.heap, vm.check.str(str), bit / Byte.SIZE) & maskOf(bit)) != 0;
  }

  @Builtin(
      name = "bset",
      args = "str i flag",
      help = "Sets bit i, or clears it if flag is nil; returns flag.")
  public static int bset(Vm vm, int str, int index, int flag) {
    int bit = bitIndex(vm, str, index);
    int string = vm.check.str(str);
    vm.heap.noteStringChange(string);
    int others = Boxes.byteAt(vm.heap, string, bit / Byte.SIZE) & ~maskOf(bit);
    Boxes.setByte(
        vm.heap, string, bit / Byte.SIZE, flag == Word.NIL ? others : others | maskOf(bit));
    return flag;
  }

  private static int bitIndex(Vm vm, int str, int index) {
    return vm.check.index(index, Math.min(Strings.lengthOf(vm, str), Word.MAX_FIXNUM) * Byte.SIZE);
  }

  private static int maskOf(int bit) {
    return TOP_BIT >> (bit % Byte.SIZE);
  }
}
