package utilisp.core.stream;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import utilisp.core.vm.Vm;

/** Bytes gathered in Java memory. */
public final class Bytes extends ByteSink {
  private static final int FIRST_CAPACITY = 32;

  /** What any Lisp may gather, however small its heap: the text of a message, say. */
  private static final int LEAST_LIMIT = 4 << 20;

  private final Vm vm;
  private int wanted;
  private byte[] bytes = new byte[FIRST_CAPACITY];
  private int length;

  public Bytes(Vm vm) {
    this(vm, Integer.MAX_VALUE);
  }

  /** Tells writers, through {@link #room}, to stop after so many bytes. */
  public Bytes(Vm vm, int wanted) {
    this.vm = vm;
    this.wanted = wanted;
  }

  /** A copy of twice the length. What no heap of this Lisp could hold ends here, as a full heap. */
  static byte[] doubled(Vm vm, byte[] bytes) {
    try {
      if (bytes.length < Math.max(LEAST_LIMIT, vm.heap.options.maxBytes())) {
        return Arrays.copyOf(bytes, 2 * bytes.length);
      }
    } catch (OutOfMemoryError _) {
      throw vm.errors.heapExhausted(2L * bytes.length);
    }
    throw vm.errors.heapExhausted(2L * bytes.length);
  }

  @Override
  protected void put(int code) {
    if (length == bytes.length) {
      bytes = doubled(vm, bytes);
    }
    bytes[length++] = (byte) code;
  }

  @Override
  public int room() {
    return wanted - length;
  }

  @Override
  public void overflow() {
    wanted = length - 1;
  }

  public int length() {
    return length;
  }

  /** From 0 to 255. */
  public int at(int index) {
    return Byte.toUnsignedInt(bytes[index]);
  }

  /** Forgets the bytes, but not the column. */
  public void clear() {
    length = 0;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }

  /** The bytes in a range, read as UTF-8. */
  public String text(int start, int end) {
    return new String(bytes, start, end - start, StandardCharsets.UTF_8);
  }
}
