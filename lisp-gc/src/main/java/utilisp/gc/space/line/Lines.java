package utilisp.gc.space.line;

import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.WordMap;

/**
 * The heap cut into blocks, and those into lines. One bit for each word says whether it is taken. A
 * trace sets the bits of what it reaches, so they are the objects' marks and the lines' marks at
 * once: a line is free if it has none.
 */
final class Lines {
  static final int NONE = -1;

  /** The paper's lines of 128 bytes and blocks of 32 KiB. */
  private static final int LINE_WORDS = 32;

  private static final int MAX_BLOCK_LINES = 256;

  /**
   * A small heap has smaller blocks, so that the headroom still holds some; a tiny one, lines too.
   */
  private static final int LEAST_BLOCKS = 128;

  private static final int MIN_BLOCK_LINES = 4;
  private static final int TINY_HEAP_WORDS = 4096;
  private static final int TINY_LINE_WORDS = 8;

  final WordMap taken;
  final int lineWords;
  int count;
  int blockLines;

  /** The last may be short. */
  int blocks;

  Lines(int heapWords, int maxHeapWords) {
    taken = new WordMap(heapWords);
    lineWords = maxHeapWords < TINY_HEAP_WORDS ? TINY_LINE_WORDS : LINE_WORDS;
    cut(heapWords);
    clear();
  }

  void cut(int heapWords) {
    count = heapWords / lineWords;
    blockLines =
        Math.max(
            MIN_BLOCK_LINES,
            Math.min(MAX_BLOCK_LINES, Integer.highestOneBit(count / LEAST_BLOCKS)));
    blocks = (count + blockLines - 1) / blockLines;
  }

  /** Frees all but the words of {@code nil} and {@code t}. */
  void clear() {
    taken.clear(0, end());
    taken.set(0, Word.FIXED_WORDS);
  }

  int end() {
    return count * lineWords;
  }

  int blockWords() {
    return blockLines * lineWords;
  }

  int linesFor(int words) {
    return (words + lineWords - 1) / lineWords;
  }

  int takenWords(int line) {
    return Long.bitCount(taken.bits(line * lineWords, lineWords));
  }

  boolean isFree(int line) {
    return taken.bits(line * lineWords, lineWords) == 0;
  }

  /** A short block never counts as free. */
  boolean isFreeBlock(int block) {
    int stop = (block + 1) * blockWords();
    return stop <= end() && taken.nextSet(block * blockWords(), stop) == stop;
  }

  /** The first line of the highest run of so many free lines below {@code top}, or none. */
  int findRun(int top, int length) {
    int run = 0;
    for (int line = top - 1; line >= 0; line--) {
      run = isFree(line) ? run + 1 : 0;
      if (run == length) {
        return line;
      }
    }
    return NONE;
  }
}
