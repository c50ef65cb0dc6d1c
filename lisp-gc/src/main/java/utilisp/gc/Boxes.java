package utilisp.gc;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;

/** Moves flonums, bignums and strings between Java and a heap. Nothing here checks a type. */
public final class Boxes {
  private static final int BYTE_MASK = 0xff;
  private static final int BYTE_INDEX_BITS = 2;
  private static final int BYTE_INDEX_MASK = Word.BYTES - 1;

  private Boxes() {}

  public static int newFlonum(Heap heap, double value) {
    long bits = Double.doubleToRawLongBits(value);
    int flonum = heap.allocate(Kind.FLONUM, Format.FLONUM_FIELDS);
    heap.setRaw(flonum, Format.FLONUM_HIGH, (int) (bits >>> Integer.SIZE));
    heap.setRaw(flonum, Format.FLONUM_LOW, (int) bits);
    return flonum;
  }

  public static double flonumValue(Heap heap, int flonum) {
    long high = heap.raw(flonum, Format.FLONUM_HIGH);
    long low = Integer.toUnsignedLong(heap.raw(flonum, Format.FLONUM_LOW));
    return Double.longBitsToDouble(high << Integer.SIZE | low);
  }

  /** A fixnum if the value fits one, and otherwise a bignum. */
  public static int newInteger(Heap heap, long value) {
    return Word.fitsFixnum(value) ? Word.fixnum((int) value) : newShortBignum(heap, value);
  }

  /** The same bytes as {@link BigInteger#toByteArray} gives: as few as keep the sign. */
  private static int newShortBignum(Heap heap, long value) {
    int length =
        (Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value)) / Byte.SIZE + 1;
    long bytes = Long.reverseBytes(value << ((Long.BYTES - length) * Byte.SIZE));
    int bignum = newBytes(heap, Kind.BIGNUM, length);
    heap.setRaw(bignum, Format.FIRST_BYTES, (int) bytes);
    if (length > Word.BYTES) {
      heap.setRaw(bignum, Format.FIRST_BYTES + 1, (int) (bytes >>> Integer.SIZE));
    }
    return bignum;
  }

  /** Whether a value is an integer so short that the sum of two fits a {@code long}. */
  public static boolean isShortInteger(Heap heap, int value) {
    return Word.isFixnum(value)
        || (heap.is(Kind.BIGNUM, value) && length(heap, value) < Long.BYTES);
  }

  public static long shortIntegerValue(Heap heap, int integer) {
    if (Word.isFixnum(integer)) {
      return Word.fixnumValue(integer);
    }
    int length = length(heap, integer);
    long first = Integer.toUnsignedLong(heap.raw(integer, Format.FIRST_BYTES));
    long second = length > Word.BYTES ? heap.raw(integer, Format.FIRST_BYTES + 1) : 0;
    return Long.reverseBytes(second << Integer.SIZE | first) >> ((Long.BYTES - length) * Byte.SIZE);
  }

  /** A fixnum if the value fits one, and otherwise a bignum. */
  public static int newInteger(Heap heap, BigInteger value) {
    if (value.bitLength() < Integer.SIZE && Word.fitsFixnum(value.intValue())) {
      return Word.fixnum(value.intValue());
    }
    return newFilled(heap, Kind.BIGNUM, value.toByteArray());
  }

  /** The value of a fixnum or a bignum. */
  public static BigInteger integerValue(Heap heap, int integer) {
    return Word.isFixnum(integer)
        ? BigInteger.valueOf(Word.fixnumValue(integer))
        : new BigInteger(bytes(heap, integer));
  }

  /** A string of zero bytes. */
  public static int newString(Heap heap, int length) {
    return newBytes(heap, Kind.STRING, length);
  }

  public static int newString(Heap heap, byte[] bytes) {
    return newFilled(heap, Kind.STRING, bytes);
  }

  /** A string of the text's UTF-8 bytes. */
  public static int newString(Heap heap, String text) {
    return newString(heap, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The number of bytes in a string or a bignum. */
  public static int length(Heap heap, int string) {
    return heap.raw(string, Format.BYTE_COUNT);
  }

  /** A byte of a string, from 0 to 255. */
  public static int byteAt(Heap heap, int string, int index) {
    return heap.raw(string, wordOf(index)) >>> shiftOf(index) & BYTE_MASK;
  }

  public static void setByte(Heap heap, int string, int index, int value) {
    int others = heap.raw(string, wordOf(index)) & ~(BYTE_MASK << shiftOf(index));
    heap.setRaw(string, wordOf(index), others | (value & BYTE_MASK) << shiftOf(index));
  }

  /** A copy of the bytes of a string or a bignum. */
  public static byte[] bytes(Heap heap, int string) {
    byte[] bytes = new byte[length(heap, string)];
    int[] memory = heap.memory();
    int payload = heap.payload(string);
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (memory[payload + wordOf(i)] >>> shiftOf(i));
    }
    return bytes;
  }

  /** A string's bytes read as UTF-8. */
  public static String text(Heap heap, int string) {
    return new String(bytes(heap, string), StandardCharsets.UTF_8);
  }

  private static int newBytes(Heap heap, Kind kind, int length) {
    int words = (int) ((length + (long) BYTE_INDEX_MASK) >> BYTE_INDEX_BITS);
    int object = heap.allocate(kind, Format.FIRST_BYTES + words);
    heap.setRaw(object, Format.BYTE_COUNT, length);
    return object;
  }

  private static int newFilled(Heap heap, Kind kind, byte[] bytes) {
    int object = newBytes(heap, kind, bytes.length);
    int[] memory = heap.memory();
    int payload = heap.payload(object);
    for (int i = 0; i < bytes.length; i++) {
      memory[payload + wordOf(i)] |= (bytes[i] & BYTE_MASK) << shiftOf(i);
    }
    return object;
  }

  private static int wordOf(int index) {
    return Format.FIRST_BYTES + (index >> BYTE_INDEX_BITS);
  }

  private static int shiftOf(int index) {
    return (index & BYTE_INDEX_MASK) * Byte.SIZE;
  }
}
