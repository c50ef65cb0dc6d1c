package utilisp.gc.heap.fusuma;

import java.util.List;
import java.util.function.IntConsumer;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.HeapView;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.driver.Collector;
import utilisp.gc.driver.HeapSpan;

/**
 * A collector of the {@code fusuma} heap. It has no algorithm to inherit: a collector owns its
 * spaces and its marker. The defaults here are those of one that stops the world.
 */
public abstract class FusumaCollector implements Collector {
  /** What a collector may keep at the end of every object. */
  public enum Trailer {
    ONE_WORD(1);

    public final int words;

    Trailer(int words) {
      this.words = words;
    }
  }

  protected final FusumaHeap heap;

  @SuppressWarnings("this-escape") // The heap calls its collector only at an allocation.
  protected FusumaCollector(HeapOptions options, GcMonitor monitor, Barriers barriers) {
    heap = HookedHeaps.newHeap(options, monitor, this, barriers, new ObjectModel(0));
  }

  /** For a collector without hooks, whose objects have a trailer. */
  @SuppressWarnings("this-escape") // The heap calls its collector only at an allocation.
  protected FusumaCollector(HeapOptions options, GcMonitor monitor, Trailer trailer) {
    heap =
        HookedHeaps.newHeap(options, monitor, this, Barriers.NONE, new ObjectModel(trailer.words));
  }

  @Override
  public final FusumaHeap heap() {
    return heap;
  }

  /** By default every object comes from the heap's allocation window. */
  @Override
  public int take(Kind kind, int words) {
    return heap.takeFromWindow(words);
  }

  // The hooks. Compiled code goes through them as the interpreter does.

  /** Writes a slot of the object {@code holder}. */
  protected void store(int[] memory, int holder, int cell, int word) {
    memory[cell] = word;
  }

  /** Hears of a new object. Its {@link ObjectModel#initialSlots} were filled without a store. */
  protected void allocated(int object) {}

  /** Reads a slot. */
  protected int load(int[] memory, int cell) {
    return memory[cell];
  }

  /** Hears that the program has read a weak slot or a weak root; returns the word for it to use. */
  protected int weaklyRead(int word) {
    return word;
  }

  // Tables: see the methods of Heap that have these names.

  protected int identity(int pointer) {
    return pointer;
  }

  protected boolean isTenured(int pointer) {
    return true;
  }

  protected long tenuredEpoch() {
    return heap.moveEpoch();
  }

  // The view: see HeapView.

  /** Where the objects are, in address order, leaving out {@code nil} and {@code t}. */
  protected abstract List<HeapSpan> spans();

  /** The words that objects take up, live or not yet collected. */
  protected int usedWords() {
    int words = 0;
    for (HeapSpan span : spans()) {
      words += span.words();
    }
    return words;
  }

  protected List<Region> regions() {
    return List.of(new Region("objects", Word.FIXED_WORDS, heap.size(), usedWords()));
  }

  /** While this holds, headers may have marks. */
  protected boolean isMidCycle() {
    return false;
  }

  /** Whether an object in a span is known to be dead, so that its slots may dangle. */
  protected boolean awaitsSweep(int address, int header) {
    return false;
  }

  /** Gives the objects that lie in no span, since they are yet to be copied. */
  protected void forEachUncopied(IntConsumer action) {}

  protected int resolve(int pointer) {
    return pointer;
  }

  /** Where the word that belongs in a cell of a large object is for now. */
  protected int locate(int cell) {
    return cell;
  }

  /** Checks the collector's own structures, once the spans are known to be sound. */
  protected void checkStructure(HeapView.Faults faults) {}

  protected void checkInvariants(HeapView.Faults faults) {}
}
