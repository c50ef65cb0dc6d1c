package utilisp.core.image;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;

/**
 * One pass over the records. Each is a type byte; if the type has bytes, their count and they; if
 * its values are counted, their count; and the values. No count that it gives exceeds the bytes
 * that are left.
 */
final class RecordReader {
  /** A number is written seven bits a byte, the lowest first. */
  static final int DIGIT_BITS = 7;

  static final int MORE = 1 << DIGIT_BITS;
  static final int DIGIT_MASK = MORE - 1;

  private final byte[] data;
  private int position;
  private int start;
  private RecordType type = RecordType.CONS;
  private int objects;
  private int bytesStart;
  private int byteCount;
  private int valuesLeft;

  RecordReader(byte[] data) {
    this.data = data;
  }

  /** Moves to the next record, past any values that have not been read; false at the end. */
  boolean next() throws ImageException {
    while (valuesLeft > 0) {
      item();
    }
    if (position == data.length) {
      return false;
    }
    start = position;
    RecordType found = RecordType.of(data[position++]);
    if (found == null) {
      throw ImageException.damaged("no record starts as byte " + offset() + " does");
    }
    type = found;
    objects += type.isObject() ? 1 : 0;
    byteCount = type.hasBytes ? count() : 0;
    bytesStart = position;
    position += byteCount;
    valuesLeft = type.values == RecordType.COUNTED ? count() : type.values;
    return true;
  }

  RecordType type() {
    return type;
  }

  /** The number of the object that this record describes. */
  int objectNumber() {
    return objects - 1;
  }

  int byteCount() {
    return byteCount;
  }

  byte[] bytes() {
    return Arrays.copyOfRange(data, bytesStart, bytesStart + byteCount);
  }

  String text() {
    return new String(data, bytesStart, byteCount, StandardCharsets.UTF_8);
  }

  int valuesLeft() {
    return valuesLeft;
  }

  /** The next value, as an {@link Item}. */
  int item() throws ImageException {
    if (valuesLeft-- == 0) {
      throw fault("lacks a value");
    }
    return number();
  }

  /** The refusal of this record. */
  ImageException fault(String problem) {
    String name = type.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return ImageException.damaged("the " + name + " at byte " + offset() + " " + problem);
  }

  private int offset() {
    return Envelope.HEADER_BYTES + start;
  }

  private int count() throws ImageException {
    int count = number();
    if (count > data.length - position) {
      throw fault("runs past the end");
    }
    return count;
  }

  private int number() throws ImageException {
    long number = 0;
    for (int shift = 0; shift < Integer.SIZE && position < data.length; shift += DIGIT_BITS) {
      int digit = data[position++];
      number |= (long) (digit & DIGIT_MASK) << shift;
      if ((digit & MORE) == 0 && number <= Integer.MAX_VALUE) {
        return (int) number;
      }
    }
    throw fault("has an unreadable number");
  }
}
