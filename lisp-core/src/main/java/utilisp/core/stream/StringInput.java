package utilisp.core.stream;

import utilisp.gc.Boxes;
import utilisp.gc.Heap;

/** Reads a string where it lies in the heap, so that changes to it show. */
final class StringInput extends Input {
  private final Heap heap;
  private final Connection connection;
  private int index;

  StringInput(Heap heap, Connection connection) {
    this.heap = heap;
    this.connection = connection;
  }

  int index() {
    return index;
  }

  @Override
  public int peek() {
    int string = connection.name();
    return index < Boxes.length(heap, string) ? Boxes.byteAt(heap, string, index) : END;
  }

  @Override
  void advance() {
    index++;
  }

  @Override
  public byte[] currentLine() {
    int string = connection.name();
    int start = index - column();
    int end = index;
    while (end < Boxes.length(heap, string) && Boxes.byteAt(heap, string, end) != '\n') {
      end++;
    }
    if (end > start
        && end < Boxes.length(heap, string)
        && Boxes.byteAt(heap, string, end - 1) == '\r') {
      end--;
    }
    byte[] line = new byte[end - start];
    for (int i = 0; i < line.length; i++) {
      line[i] = (byte) Boxes.byteAt(heap, string, start + i);
    }
    return line;
  }

  @Override
  int waiting() {
    return Boxes.length(heap, connection.name()) - index;
  }

  @Override
  public String name() {
    return "<string>";
  }
}
