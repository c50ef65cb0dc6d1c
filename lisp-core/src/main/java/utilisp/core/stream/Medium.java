package utilisp.core.stream;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;

/** What a stream is on. With its name, this is all that there is to a closed stream. */
public enum Medium {
  /** The name is that of a file, or the number of a standard descriptor. */
  FILE,
  /** The name is the string itself. */
  STRING,
  TERMINAL_INPUT,
  TERMINAL_OUTPUT;

  /** The ordinal takes so many low bits of a stream's handle. */
  static final int BITS = 2;

  private static final Medium[] BY_ORDINAL = values();

  public static Medium of(Heap heap, int stream) {
    return BY_ORDINAL[heap.raw(stream, Format.STREAM_HANDLE) & ((1 << BITS) - 1)];
  }

  /** A closed stream on this medium. */
  public int newStream(Heap heap, int name) {
    heap.push(name);
    int stream = heap.allocate(Kind.STREAM, Format.STREAM_FIELDS);
    heap.setSlot(stream, Format.STREAM_NAME, heap.pop());
    heap.setRaw(stream, Format.STREAM_HANDLE, ordinal());
    return stream;
  }
}
