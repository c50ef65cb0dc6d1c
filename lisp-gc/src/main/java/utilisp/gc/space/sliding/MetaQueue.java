package utilisp.gc.space.sliding;

import utilisp.gc.Kind;
import utilisp.gc.driver.Collector;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.fusuma.FusumaHeap;

/**
 * The queue in which a compactor holds back the meta-objects. It lies at the top of the heap, where
 * an entry is set aside whenever a meta-object is made.
 */
public final class MetaQueue {
  private final FusumaHeap heap;
  private final int entryWords;

  public MetaQueue(FusumaHeap heap, int entryWords) {
    this.heap = heap;
    this.entryWords = entryWords;
  }

  /** Room from the window for any object, and for a meta-object's entry. */
  public int take(Kind kind, int words) {
    if (kind.isMeta()) {
      if (words + entryWords > heap.windowWords()) {
        return Collector.NO_ROOM;
      }
      heap.setWindow(heap.free(), heap.limit() - entryWords);
    }
    return heap.takeFromWindow(words);
  }

  /** The size of the queue for so many meta-objects, and for the object that waits if it is one. */
  public int words(int metas, Request request) {
    return entryWords * (request.kind().isMeta() ? metas + 1 : metas);
  }

  /** The first entry of a queue for so many meta-objects. The last ends where the heap does. */
  public int start(int metas) {
    return heap.size() - entryWords * metas;
  }
}
