package utilisp.gc.space.sliding;

import java.util.function.IntConsumer;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;

/**
 * Jonkers's threading (1979), for one compaction. To <em>thread</em> a cell is to link it into a
 * chain that starts in the first word of the object it points to, and ends in that object's header.
 * To <em>unthread</em> an object is to write its new address into every cell of its chain.
 *
 * <pre>
 * before:  a: &rarr;X   b: &rarr;X    X: header
 * after:   a: header  b: &rarr;a    X: &rarr;b
 * </pre>
 *
 * A link is a cell's number in the form of a pointer. The cell's own tag is dropped, and two flags
 * take its place.
 */
public final class Threading {
  /** The linked cell is one of {@link Roots}, not of the heap. */
  private static final int ROOT_LINK = 0b01;

  /** The linked root held a bound symbol. */
  private static final int BOUND_LINK = 0b10;

  private final FusumaHeap heap;
  private final int[] memory;
  private final ObjectModel model;
  private final Roots roots;
  private int threadedRoots;

  /** Objects below this address stay where they are, so pointers to them need no threading. */
  private int settled = Word.FIXED_WORDS;

  private Threading(FusumaHeap heap) {
    this.heap = heap;
    memory = heap.memory();
    model = heap.model;
    roots = heap.roots;
  }

  /** Begins a compaction by threading the roots, which it reports as a pass. */
  public static Threading ofRoots(FusumaHeap heap) {
    Threading threading = new Threading(heap);
    heap.passEnded("thread roots", threading.threadRoots(), "roots");
    return threading;
  }

  /** Whether an object's first word is a marked header or a link: only live objects have chains. */
  public static boolean isLive(int firstWord) {
    return (firstWord & (Word.OBJECT_TAG | Header.MARK)) != Word.OBJECT_TAG;
  }

  /** Threads all roots, weak ones too, and returns their number; then the fixed symbols' fields. */
  private int threadRoots() {
    IntConsumer root =
        new IntConsumer() {
          @Override
          public void accept(int cell) {
            threadRoot(cell);
          }
        };
    roots.forEachStrong(root);
    roots.forEachWeak(root);
    ObjectModel.forEachFixedSlot(
        new IntConsumer() {
          @Override
          public void accept(int cell) {
            thread(cell);
          }
        });
    return threadedRoots;
  }

  private void threadRoot(int cell) {
    int word = roots.get(cell);
    int pointer = Word.symbolOf(word);
    if (Pointer.isMovable(pointer)) {
      int object = Word.address(pointer);
      roots.set(cell, memory[object]);
      memory[object] = Word.pointer(cell) | ROOT_LINK | (word == pointer ? 0 : BOUND_LINK);
      threadedRoots++;
    }
  }

  /** Threads an object's slots. Its layout, if it has one, must not have been threaded yet. */
  public void threadSlots(int address, int header) {
    if (Header.is(Kind.CONS, header)) {
      thread(address + 1 + Format.CAR);
      thread(address + 1 + Format.CDR);
    } else if (model.hasSlots(header)) {
      int head = ObjectModel.payload(address, header);
      int end = model.end(memory, address, header);
      for (int cell = ObjectModel.tail(memory, head, header); cell < end; cell++) {
        thread(cell);
      }
      thread(head);
    }
  }

  private void thread(int cell) {
    int word = memory[cell];
    if (Pointer.isAtLeast(word, Word.pointer(settled))) {
      int object = Word.address(word);
      memory[cell] = memory[object];
      memory[object] = Word.pointer(cell);
    }
  }

  /** Points every cell of an object's chain to its new address; restores and returns its header. */
  public int unthread(int address, int newAddress) {
    int link = memory[address];
    if (!Word.isPointer(link)) {
      return link;
    }
    int header = next(link);
    while (Word.isPointer(header)) {
      header = next(header);
    }
    int pointer = Pointer.to(newAddress, header);
    while (link != header) {
      int next = next(link);
      if ((link & ROOT_LINK) == 0) {
        memory[Word.address(link)] = pointer;
      } else {
        roots.set(
            Word.address(link), (link & BOUND_LINK) == 0 ? pointer : Word.boundSymbol(pointer));
      }
      link = next;
    }
    memory[address] = header;
    return header;
  }

  /**
   * Notes an object's new address and returns its size. Old data tend to lie packed at the bottom
   * of the heap, and what has no garbage below it will not move.
   */
  public int settle(int address, int newAddress, int header) {
    int size = Header.size(memory, address, header);
    if (address == settled && address == newAddress) {
      settled += size;
    }
    return size;
  }

  private int next(int link) {
    return (link & ROOT_LINK) == 0 ? memory[Word.address(link)] : roots.get(Word.address(link));
  }

  /**
   * Compacts an area of both categories, once the roots are threaded, and reports the three scans.
   * The first pass runs twice, so that no layout is threaded while an object still needs it.
   */
  public void compactMixed(Slide area, int liveObjects) {
    updateForwardReferences(area, ObjectCategory.ORDINARY);
    scanEnded("update forward references of ordinary objects", liveObjects);
    updateForwardReferences(area, ObjectCategory.META);
    scanEnded("update forward references of meta-objects", liveObjects);
    updateBackwardReferences(area);
    scanEnded("update backward references and move", liveObjects);
  }

  private void scanEnded(String name, int liveObjects) {
    heap.scanEnded(name, liveObjects, "objects");
  }

  /**
   * Jonkers's first pass: each live object gets its new address in the cells that have been
   * threaded so far, and then has its own slots threaded if it is of the given category.
   */
  public void updateForwardReferences(Slide area, ObjectCategory category) {
    int to = area.destination;
    for (int scan = area.liveFrom(area.start); scan < area.end; ) {
      int header = unthread(scan, to);
      int size = settle(scan, to, header);
      if (category.includes(header)) {
        threadSlots(scan, header);
      }
      to += size;
      scan = area.liveFrom(scan + size);
    }
  }

  /**
   * Jonkers's second pass: each live object gets its new address in the cells that remain, all of
   * which lie in objects yet to move, and then moves.
   */
  public void updateBackwardReferences(Slide area) {
    int moving = area.keepBelow(settled);
    int to = area.destination + moving - area.start;
    for (int scan = area.liveFrom(moving); scan < area.end; ) {
      int size = area.move(scan, to, unthread(scan, to));
      to += size;
      scan = area.liveFrom(scan + size);
    }
  }
}
