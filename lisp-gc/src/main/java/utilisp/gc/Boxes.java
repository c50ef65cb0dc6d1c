package utilisp.gc;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Moves flonums, bignums and strings between Java and a heap. Nothing here checks a type. */
public final class Boxes {
  private static final long LOW_HALF = 0xffff_ffffL;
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
    int payload = heap.payload(flonum);
    long low = heap.memory[payload + Format.FLONUM_LOW] & LOW_HALF;
    long high = heap.memory[payload + Format.FLONUM_HIGH];
    return Double.longBitsToDouble(high << Integer.SIZE | low);
  }

  /** A fixnum if the value fits one, and otherwise a bignum. */
  public static int newInteger(Heap heap, long value) {
    return Word.fitsFixnum(value) ? Word.fixnum((int) value) : newLongBignum(heap, value);
  }

  private static int newLongBignum(Heap heap, long value) {
    boolean wide = value != (int) value;
    int bignum = newBytes(heap, Kind.BIGNUM, wide ? Long.BYTES : Integer.BYTES);
    heap.setRaw(bignum, Format.FIRST_LIMB, (int) value);
    if (wide) {
      heap.setRaw(bignum, Format.FIRST_LIMB + 1, (int) (value >> Integer.SIZE));
    }
    return bignum;
  }

  /** The integer of so many two's complement limbs, the lowest first. */
  public static int newInteger(Heap heap, int[] limbs, int count) {
    while (count > 1 && limbs[count - 1] == limbs[count - 2] >> (Integer.SIZE - 1)) {
      count--;
    }
    if (count == 1) {
      return newInteger(heap, limbs[0]);
    }
    int bignum = newBytes(heap, Kind.BIGNUM, count * Integer.BYTES);
    System.arraycopy(limbs, 0, heap.memory(), heap.payload(bignum) + Format.FIRST_LIMB, count);
    return bignum;
  }

  public static int newInteger(Heap heap, BigInteger value) {
    if (value.bitLength() < Long.SIZE) {
      return newInteger(heap, value.longValue());
    }
    byte[] bigEndian = value.toByteArray();
    int[] limbs = new int[value.bitLength() / Integer.SIZE + 1];
    for (int i = 0; i < limbs.length * Integer.BYTES; i++) {
      int next = i < bigEndian.length ? bigEndian[bigEndian.length - 1 - i] : value.signum() >> 1;
      limbs[i / Integer.BYTES] |= (next & BYTE_MASK) << shiftOf(i);
    }
    return newInteger(heap, limbs, limbs.length);
  }

  public static int limbCount(Heap heap, int bignum) {
    return length(heap, bignum) >> BYTE_INDEX_BITS;
  }

  /** Whether any value is an integer in the range of a {@code long}. */
  public static boolean fitsLong(Heap heap, int value) {
    return Word.isFixnum(value)
        || (heap.is(Kind.BIGNUM, value) && length(heap, value) <= Long.BYTES);
  }

  /** The value of an integer that {@link #fitsLong}. */
  public static long longValue(Heap heap, int integer) {
    if (Word.isFixnum(integer)) {
      return Word.fixnumValue(integer);
    }
    int low = heap.raw(integer, Format.FIRST_LIMB);
    return length(heap, integer) == Integer.BYTES
        ? low
        : (long) heap.raw(integer, Format.FIRST_LIMB + 1) << Integer.SIZE
            | Integer.toUnsignedLong(low);
  }

  /** The value of a fixnum or a bignum. */
  public static BigInteger integerValue(Heap heap, int integer) {
    if (fitsLong(heap, integer)) {
      return BigInteger.valueOf(longValue(heap, integer));
    }
    ByteBuffer bigEndian = ByteBuffer.allocate(length(heap, integer));
    for (int i = limbCount(heap, integer) - 1; i >= 0; i--) {
      bigEndian.putInt(heap.raw(integer, Format.FIRST_LIMB + i));
    }
    return new BigInteger(bigEndian.array());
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
