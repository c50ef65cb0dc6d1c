package utilisp.gc.heap.utilisp;

import java.util.List;
import utilisp.gc.Cause;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;
import utilisp.gc.driver.Request;
import utilisp.gc.heap.utilisp.RegionBalance.Room;

/**
 * The part of the heap that holds the three regions, and where they lie in it. A collector packs
 * each region against its fixed end; growing, rebalancing and stress then shift whole regions.
 */
public final class RegionSpace {
  private final UtilispHeap heap;
  private final int parts;
  private final RegionBalance balance = new RegionBalance();

  /** The part that holds the objects is {@code [floor, ceiling)}. */
  private int floor;

  private int ceiling;

  /** Where the objects lay when the latest collection began, and where it left them. */
  private Bounds beforeCollection;

  private Bounds survivors;

  RegionSpace(UtilispHeap heap, int parts) {
    this.heap = heap;
    this.parts = parts;
    floor = Word.FIXED_WORDS;
    ceiling = floor + partWords();
    beforeCollection = new Bounds(floor, floor, floor, ceiling, ceiling);
    survivors = balance.balanced(beforeCollection, roomFor(Request.ASKED));
    heap.setBounds(survivors);
    heap.setRoom(floor, heldWords());
  }

  /** The size of each part of the heap. They follow one another above the fixed words. */
  public int partWords() {
    return (heap.memory().length - Word.FIXED_WORDS) / parts;
  }

  void beginCollection(Cause cause) {
    beforeCollection = heap.bounds();
    if (cause == Cause.ALLOCATION) {
      balance.observe(survivors, beforeCollection);
    }
  }

  long occupiedWords(int wantedWords) {
    return Word.FIXED_WORDS + parts * ((long) heap.bounds().usedWords() + wantedWords);
  }

  /** Shifts the packed regions so that each has room, in the part where the collector left them. */
  void placeRegions(Request request) {
    Bounds live = heap.bounds();
    floor = Word.FIXED_WORDS + (live.listsEnd() - 1 - Word.FIXED_WORDS) / partWords() * partWords();
    ceiling = floor + partWords();
    boolean stressed = heap.stress() > 0;
    Room room = roomFor(request);
    survivors =
        stressed ? balance.displaced(beforeCollection, live, room) : balance.balanced(live, room);
    if (survivors.symbolsStart() != live.symbolsStart()
        || survivors.listsEnd() != live.listsEnd()) {
      new RegionShift(heap, survivors).run();
      heap.setBounds(survivors);
      heap.scanEnded("shift regions", live.usedWords(), "words");
    }
    if (stressed) {
      RegionShift.poisonVacated(heap.memory(), beforeCollection, survivors);
      RegionShift.poisonVacated(heap.memory(), live, survivors);
    }
    heap.setRoom(floor, heldWords());
  }

  private int heldWords() {
    return heap.driver.heldWords(ceiling - floor);
  }

  private Room roomFor(Request request) {
    int symbolWords = request.kind() == Kind.SYMBOL ? request.words() : 0;
    return new Room(floor, ceiling, symbolWords, request.words() - symbolWords + heldWords());
  }

  /** The gap is drawn as half the others' and half the lists'. */
  List<Region> regions() {
    Bounds at = heap.bounds();
    int size = heap.memory().length;
    int middle = at.othersEnd() + heap.gapWords() / 2;
    int end = size - ceiling < parts ? size : ceiling;
    Region symbols =
        new Region("symbols", floor, at.symbolsEnd(), at.symbolsEnd() - at.symbolsStart());
    Region others = new Region("others", at.othersStart(), middle, at.otherWords());
    Region lists = new Region("lists", middle, end, at.listWords());
    if (floor > Word.FIXED_WORDS) {
      return List.of(new Region("idle half", Word.FIXED_WORDS, floor, 0), symbols, others, lists);
    }
    return end < size
        ? List.of(symbols, others, lists, new Region("idle half", end, size, 0))
        : List.of(symbols, others, lists);
  }
}
