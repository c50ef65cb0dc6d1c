package utilisp.core.lab;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Region;
import utilisp.gc.Word;

/**
 * Which words of a heap are live, dead or free at one moment. Live is what the roots reach; dead is
 * every other object that has not been collected yet. Taking a survey changes nothing.
 */
public final class HeapSurvey {
  /** How the words of a stretch of the heap are used. */
  public record Use(int liveWords, int deadWords, int freeWords) {
    public int words() {
      return liveWords + deadWords + freeWords;
    }
  }

  /** The unbroken runs of free words in a stretch of the heap. */
  record FreeRuns(int count, int largestWords) {}

  /** The objects of one type. */
  static final class Tally {
    long liveObjects;
    long liveWords;
    long deadObjects;
    long deadWords;
  }

  private final List<Region> regions;
  private final int heapWords;
  private final BitSet live = new BitSet();
  private final BitSet taken = new BitSet();
  private final Map<Kind, Tally> tallies = new EnumMap<>(Kind.class);

  /** The heap must be between pauses. */
  public HeapSurvey(Heap heap) {
    regions = heap.regions();
    heapWords = heap.memory().length;
    Reachability reached = Reachability.fromRoots(heap);
    heap.forEachObject(object -> count(heap, object, reached.hasReached(object)));
    live.set(0, Word.FIXED_WORDS);
    taken.set(0, Word.FIXED_WORDS);
  }

  private void count(Heap heap, int object, boolean isLive) {
    int address = Word.address(object);
    int words = heap.sizeInWords(object);
    Tally tally = tallies.computeIfAbsent(heap.kindOf(object), _ -> new Tally());
    taken.set(address, address + words);
    if (isLive) {
      live.set(address, address + words);
      tally.liveObjects++;
      tally.liveWords += words;
    } else {
      tally.deadObjects++;
      tally.deadWords += words;
    }
  }

  public List<Region> regions() {
    return regions;
  }

  public int heapWords() {
    return heapWords;
  }

  /** The use of the words from {@code start} up to {@code end}. */
  public Use use(int start, int end) {
    int liveWords = live.get(start, end).cardinality();
    int takenWords = taken.get(start, end).cardinality();
    return new Use(liveWords, takenWords - liveWords, end - start - takenWords);
  }

  FreeRuns freeRuns(int start, int end) {
    int count = 0;
    int largest = 0;
    int run = taken.nextClearBit(start);
    while (run < end) {
      int next = taken.nextSetBit(run);
      int runEnd = next < 0 ? end : Math.min(next, end);
      count++;
      largest = Math.max(largest, runEnd - run);
      run = taken.nextClearBit(runEnd);
    }
    return new FreeRuns(count, largest);
  }

  Map<Kind, Tally> tallies() {
    return tallies;
  }
}
