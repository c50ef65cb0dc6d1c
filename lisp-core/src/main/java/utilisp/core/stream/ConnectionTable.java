package utilisp.core.stream;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * The side table of open streams. A stream's handle holds its {@link Medium} in the low bits, and
 * above them its place here plus one; so a closed stream needs nothing outside the heap.
 */
final class ConnectionTable extends HeapUser {
  private final List<@Nullable Connection> connections = new ArrayList<>();
  private final List<int[]> weakRoots = new ArrayList<>();
  private final BitSet used = new BitSet();

  /** No place below this is free. */
  private int firstFree;

  ConnectionTable(Vm vm) {
    super(vm);
  }

  @Nullable Connection find(int stream) {
    int place = heap.raw(stream, Format.STREAM_HANDLE) >>> Medium.BITS;
    return place == 0 ? null : connections.get(place - 1);
  }

  Connection add(int stream, OpenMode mode) {
    int index = used.nextClearBit(firstFree);
    firstFree = index + 1;
    int block = index / Roots.MAX_BLOCK_WORDS;
    if (block == weakRoots.size()) {
      weakRoots.add(heap.roots.newWeakBlock("open streams", Roots.MAX_BLOCK_WORDS).words);
    }
    if (index == connections.size()) {
      connections.add(null);
    }
    Connection connection = new Connection(this, mode, index, weakRoots.get(block));
    connection.setStream(stream);
    connections.set(index, connection);
    used.set(index);
    setPlace(stream, index + 1);
    return connection;
  }

  void remove(Connection connection) {
    if (!connection.isOrphan()) {
      setPlace(connection.stream(), 0);
    }
    connection.setStream(Word.NIL);
    connections.set(connection.index, null);
    used.clear(connection.index);
    firstFree = Math.min(firstFree, connection.index);
  }

  /** The connection after this one, or with null the first; null after the last. */
  @Nullable Connection after(@Nullable Connection connection) {
    int index = used.nextSetBit(connection == null ? 0 : connection.index + 1);
    return index < 0 ? null : Objects.requireNonNull(connections.get(index));
  }

  private void setPlace(int stream, int place) {
    int handle = place << Medium.BITS | Medium.of(heap, stream).ordinal();
    heap.setRaw(stream, Format.STREAM_HANDLE, handle);
  }
}
