package utilisp.core.source;

import static utilisp.gc.table.Hashing.GOLDEN_RATIO;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * A map from conses to spans that keeps no cons alive. The keys lie in pages of weak roots, which
 * the collector updates. Adding one is a store; the hash index over their addresses is built only
 * when something is looked up, and again after objects have moved.
 */
final class WeakSpans extends HeapUser {
  private static final int PAGE_KEYS = Roots.MAX_BLOCK_WORDS;
  private static final int EMPTY = 0;

  private record Page(RootBlock keys, List<Span> spans) {}

  private final List<Page> pages = new ArrayList<>();

  /** The number of entries, dead ones included. All pages but the last are full. */
  private int count;

  private long sweptEpoch;

  /** Open addressing; a slot holds one more than the number of an entry. */
  private int[] index = new int[0];

  private int indexed;
  private long indexedEpoch;

  WeakSpans(Vm vm) {
    super(vm);
  }

  /** If the cons is there already, its first span stays. */
  void put(int cons, Span span) {
    if (count % PAGE_KEYS == 0) {
      dropDeadPages();
      RootBlock keys = heap.roots.newWeakBlock("source map", PAGE_KEYS);
      pages.add(new Page(keys, new ArrayList<>(PAGE_KEYS)));
    }
    Page page = pages.get(count / PAGE_KEYS);
    page.keys().words[count++ % PAGE_KEYS] = cons;
    page.spans().add(span);
  }

  @Nullable Span get(int cons) {
    updateIndex();
    int entry = index[slotOf(cons)];
    return entry == EMPTY ? null : span(entry - 1);
  }

  @Override
  protected void heapChanged() {
    index = new int[0];
  }

  private int key(int entry) {
    return heap.readWeak(pages.get(entry / PAGE_KEYS).keys().words, entry % PAGE_KEYS);
  }

  private Span span(int entry) {
    return pages.get(entry / PAGE_KEYS).spans().get(entry % PAGE_KEYS);
  }

  private void updateIndex() {
    if (indexedEpoch != heap.moveEpoch() || 2 * count >= index.length) {
      index = new int[4 * Integer.highestOneBit(count + PAGE_KEYS)];
      indexed = 0;
      indexedEpoch = heap.moveEpoch();
    }
    for (; indexed < count; indexed++) {
      int key = key(indexed);
      if (key != Word.CLEARED && index[slotOf(key)] == EMPTY) {
        index[slotOf(key)] = indexed + 1;
      }
    }
  }

  private int slotOf(int cons) {
    int slot = (cons * GOLDEN_RATIO) >>> (Integer.numberOfLeadingZeros(index.length) + 1);
    while (index[slot] != EMPTY && key(index[slot] - 1) != cons) {
      slot = (slot + 1) & (index.length - 1);
    }
    return slot;
  }

  /** Keeps a session that reads without end from growing. Keys die only in a collection. */
  private void dropDeadPages() {
    if (sweptEpoch == heap.monitor.pauses()) {
      return;
    }
    sweptEpoch = heap.monitor.pauses();
    List<Page> swept = new ArrayList<>(pages);
    pages.clear();
    for (Page page : swept) {
      if (isDead(page)) {
        heap.roots.release(page.keys());
        count -= PAGE_KEYS;
        index = new int[0];
      } else {
        pages.add(page);
      }
    }
  }

  private static boolean isDead(Page page) {
    for (int key : page.keys().words) {
      if (key != Word.CLEARED) {
        return false;
      }
    }
    return true;
  }
}
