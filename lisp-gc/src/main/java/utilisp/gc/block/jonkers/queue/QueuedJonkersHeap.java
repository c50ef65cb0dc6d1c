package utilisp.gc.block.jonkers.queue;

import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.block.Header;
import utilisp.gc.block.sliding.Placement;
import utilisp.gc.block.sliding.Slide;
import utilisp.gc.block.sliding.SlidingHeap;
import utilisp.gc.block.sliding.Threading;

/**
 * Jonkers's compaction of a mixed area, in which the forward pass queues the meta-objects instead
 * of threading them. Once the queue is threaded, chains run in both directions, so all must be
 * undone before anything moves.
 *
 * <p>The queue lies at the top of the block, where two words are set aside for each meta-object.
 */
final class QueuedJonkersHeap extends SlidingHeap {
  private static final int ADDRESS = 0;
  private static final int NEW_ADDRESS = 1;
  private static final int ENTRY_WORDS = 2;

  QueuedJonkersHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
  }

  @Override
  protected void compact(Slide area, Placement placement) {
    Threading threading = threadRoots();
    updateForwardReferencesAndQueue(threading, area);
    scanEnded("update forward references of ordinary objects");
    threadQueue(threading);
    monitor.passEnded(this, "thread the queue", marking.liveMetas(), "meta-objects");
    updateReferences(threading, area);
    scanEnded("update references");
    area.moveAll();
    scanEnded("move");
  }

  private void updateForwardReferencesAndQueue(Threading threading, Slide area) {
    int entry = queueStart();
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; ) {
      int header = threading.unthread(scan, to);
      int size = threading.settle(scan, to, header);
      if (Header.isMeta(header)) {
        memory[entry + ADDRESS] = scan;
        memory[entry + NEW_ADDRESS] = to;
        entry += ENTRY_WORDS;
      } else {
        threading.threadSlots(scan, header);
      }
      to += size;
      scan = area.liveFrom(scan + size);
    }
  }

  private void threadQueue(Threading threading) {
    for (int entry = queueStart(); entry < memory.length; entry += ENTRY_WORDS) {
      int meta = memory[entry + ADDRESS];
      threading.threadSlots(meta, threading.unthread(meta, memory[entry + NEW_ADDRESS]));
    }
  }

  private void updateReferences(Threading threading, Slide area) {
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; ) {
      int size = Header.size(memory, scan, threading.unthread(scan, to));
      to += size;
      scan = area.liveFrom(scan + size);
    }
  }

  private int queueStart() {
    return memory.length - queueWords();
  }

  private int queueWords() {
    return ENTRY_WORDS * marking.liveMetas();
  }

  @Override
  protected int take(Kind kind, int words) {
    if (kind.isMeta()) {
      if (words + ENTRY_WORDS > limit() - free) {
        return NO_ROOM;
      }
      setLimit(limit() - ENTRY_WORDS);
    }
    return super.take(kind, words);
  }

  @Override
  protected int newLimit() {
    return super.newLimit() - queueWords();
  }

  @Override
  protected long leastHeapWords(Kind kind, int wantedWords) {
    return super.leastHeapWords(kind, wantedWords) + queueWords() + ENTRY_WORDS;
  }
}
