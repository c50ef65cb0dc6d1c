package utilisp.core.stream;

import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;

/** Overwrites a string from its start. */
final class StringOutput extends Output {
  private final Vm vm;
  private final Connection connection;
  private int index;

  StringOutput(Vm vm, Connection connection) {
    this.vm = vm;
    this.connection = connection;
  }

  int index() {
    return index;
  }

  @Override
  protected void put(int code) {
    int string = connection.name();
    if (index == Boxes.length(vm.heap, string)) {
      throw vm.errors.signal(
          Known.ERR_IO, connection.stream(), "the stream's string is full, and never grows");
    }
    vm.heap.noteStringChange(string);
    Boxes.setByte(vm.heap, string, index++, code);
  }
}
