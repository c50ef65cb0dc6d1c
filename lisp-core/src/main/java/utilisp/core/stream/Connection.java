package utilisp.core.stream;

import org.jspecify.annotations.Nullable;
import utilisp.gc.Format;
import utilisp.gc.Word;

/** The Java side of a stream for as long as it is open. It does not keep the stream alive. */
final class Connection {
  final OpenMode mode;

  /** The place in the {@link ConnectionTable}. */
  final int index;

  @Nullable Input input;
  @Nullable Output output;

  private final ConnectionTable table;
  private final int[] weakRoots;

  Connection(ConnectionTable table, OpenMode mode, int index, int[] weakRoots) {
    this.table = table;
    this.mode = mode;
    this.index = index;
    this.weakRoots = weakRoots;
  }

  int stream() {
    return table.heap.readWeak(weakRoots, index % weakRoots.length);
  }

  /** The stream's file name or string. */
  int name() {
    return table.heap.slot(stream(), Format.STREAM_NAME);
  }

  void setStream(int stream) {
    weakRoots[index % weakRoots.length] = stream;
  }

  boolean isOrphan() {
    return weakRoots[index % weakRoots.length] == Word.CLEARED;
  }
}
