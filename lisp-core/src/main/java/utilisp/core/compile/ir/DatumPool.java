package utilisp.core.compile.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;

/** The roots behind one compilation's {@link Datum}s, and the record of what it has looked into. */
public final class DatumPool implements AutoCloseable {
  final Heap heap;

  private final List<RootBlock> blocks = new ArrayList<>();
  private final List<Datum> all = new ArrayList<>();
  private final Map<Datum, Integer> watched = new LinkedHashMap<>();

  /** True to the addresses of {@link #epoch}. */
  private final Map<Integer, Datum> byWord = new HashMap<>();

  private long epoch;

  public DatumPool(Heap heap) {
    this.heap = heap;
    this.epoch = heap.moveEpoch();
  }

  public Datum of(int word) {
    Datum datum = find(word);
    return datum != null ? datum : add(word);
  }

  /** The datum of a word, if it has one already. */
  public @Nullable Datum find(int word) {
    if (epoch != heap.moveEpoch()) {
      epoch = heap.moveEpoch();
      byWord.clear();
      for (Datum datum : all) {
        byWord.put(datum.word(), datum);
      }
    }
    return byWord.get(word);
  }

  private Datum add(int word) {
    int index = all.size() % Roots.MAX_BLOCK_WORDS;
    if (index == 0) {
      blocks.add(heap.roots.newBlock("compiler", Roots.MAX_BLOCK_WORDS));
    }
    int[] block = blocks.getLast().words;
    block[index] = word;
    Datum datum = new Datum(this, block, index);
    all.add(datum);
    byWord.put(word, datum);
    return datum;
  }

  int size() {
    return all.size();
  }

  /** Notes that the code depends on something about an object. */
  public void watch(Datum datum, Aspect aspect) {
    watched.put(datum, watched.getOrDefault(datum, 0) | aspect.bit);
  }

  /** The objects that the code depends on, each with the bits of its {@link Aspect}s. */
  public Map<Datum, Integer> watched() {
    return watched;
  }

  @Override
  public void close() {
    for (RootBlock block : blocks) {
      heap.roots.release(block);
    }
  }
}
