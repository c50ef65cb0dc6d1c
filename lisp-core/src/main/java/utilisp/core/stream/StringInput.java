package utilisp.core.stream;

import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;

/** Reads a string where it lies in the heap, so that changes to it show. */
final class StringInput extends Input {
  private final Vm vm;
  private final Connection connection;
  private int index;

  StringInput(Vm vm, Connection connection) {
    this.vm = vm;
    this.connection = connection;
  }

  int index() {
    return index;
  }

  @Override
  public int peek() {
    int string = connection.name();
    return index < Boxes.length(vm.heap, string) ? Boxes.byteAt(vm.heap, string, index) : END;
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
    while (end < Boxes.length(vm.heap, string) && Boxes.byteAt(vm.heap, string, end) != '\n') {
      end++;
    }
    if (end > start
        && end < Boxes.length(vm.heap, string)
        && Boxes.byteAt(vm.heap, string, end - 1) == '\r') {
      end--;
    }
    byte[] line = new byte[end - start];
    for (int i = 0; i < line.length; i++) {
      line[i] = (byte) Boxes.byteAt(vm.heap, string, start + i);
    }
    return line;
  }

  @Override
  int waiting() {
    return Boxes.length(vm.heap, connection.name()) - index;
  }

  @Override
  public String name() {
    return "<string>";
  }
}
