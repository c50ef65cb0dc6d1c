package utilisp.gc.collector.morris;

import static utilisp.gc.Word.pointer;

import utilisp.gc.Format;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Header;
import utilisp.gc.heap.utilisp.mark.Marks;

/**
 * A region of headerless objects of one size, the symbols or the lists, during one compaction. It
 * slides toward its end.
 *
 * <p>The objects that have no garbage above them are <em>settled</em>: they stay where they are, so
 * a pointer to one is neither threaded nor updated. Long-lived data gather there.
 *
 * <p>A garbage link is in the last object of a dead run: {@link Header#GARBAGE}, which no first
 * word or link resembles, and then the address at which the run begins.
 */
final class CellRegion {
  /** Garbage is searched in short pieces: the JIT is slow to optimise a method seldom called. */
  private static final int SEARCH_WORDS = 256;

  final int start;
  final int end;

  /** Where the settled objects begin. */
  final int movingEnd;

  final int newStart;

  private final int[] memory;
  private final int objectWords;

  /** Finds the settled objects, and clears their marks. */
  CellRegion(int[] memory, int start, int end, int objectWords, int liveObjects) {
    this.memory = memory;
    this.start = start;
    this.end = end;
    this.objectWords = objectWords;
    this.newStart = end - liveObjects * objectWords;
    int at = end - objectWords;
    for (; at >= start && Marks.isSet(memory[at]); at -= objectWords) {
      memory[at] &= ~Marks.MARK;
    }
    this.movingEnd = at + objectWords;
  }

  int objects() {
    return (end - start) / objectWords;
  }

  int liveObjects() {
    return (end - newStart) / objectWords;
  }

  int settledObjects() {
    return (end - movingEnd) / objectWords;
  }

  /** Whether a word is an old pointer to an object of this region that will move. */
  boolean moves(int word) {
    return word >= pointer(start) && word < pointer(movingEnd);
  }

  /** Whether it is, besides, a forward pointer when found in the object at {@code at}. */
  boolean movesAbove(int word, int at) {
    return word > pointer(at) && word < pointer(movingEnd);
  }

  /** Whether it is a backward one. An updated pointer never is, since objects slide forward. */
  boolean movesBelow(int word, int at) {
    return word >= pointer(start) && word < pointer(Math.min(at, movingEnd));
  }

  /** Before its forward pass, a live object begins with a marked word or with a link. */
  static boolean isLive(int first) {
    return (first & Word.LOW_MASK) != 0;
  }

  /** Puts a garbage link over the dead run that begins here, and returns the address after it. */
  int bridgeGarbage(int runStart) {
    int at = runStart + objectWords;
    while (at < movingEnd && !isLive(memory[at])) {
      at = firstLiveWord(memory, at, Math.min(at + SEARCH_WORDS, movingEnd));
    }
    memory[at - objectWords] = Header.GARBAGE;
    memory[at - objectWords + 1] = runStart;
    return at;
  }

  /**
   * Most of a pause with little live data is spent here. No word of a dead object has a low bit
   * set, so one constant stride serves for symbols as for conses, and the JIT can unroll it.
   */
  private static int firstLiveWord(int[] memory, int start, int end) {
    for (int at = start; at < end; at += Format.CONS_FIELDS) {
      if (isLive(memory[at])) {
        return at;
      }
    }
    return end;
  }

  /** The nearest live object below an address, once the garbage is bridged. There must be one. */
  int previousLive(int address) {
    int at = address - objectWords;
    return memory[at] == Header.GARBAGE ? memory[at + 1] - objectWords : at;
  }
}
