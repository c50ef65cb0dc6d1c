package utilisp.gc.space.line;

/**
 * Chooses the blocks that a trace evacuates, and finds room for their objects in the blocks that
 * were free. The choice rests on what the trace before found, so it is only a guess: when the room
 * runs out, the remaining objects are marked where they are.
 */
final class Defragmenter {
  /** Blocks are ranked by their live words, in so many classes. */
  private static final int CLASSES = 16;

  /** The fullest class that is worth evacuating. */
  private static final int FULLEST_EVACUATED = 11;

  private static final byte STAYS = 0;
  private static final byte EVACUATED = 1;
  private static final byte TARGET = 2;

  private final Lines lines;

  /** For each block: its live words at the latest survey if it was fragmented, or else 0. */
  private int[] fragmentedWords = new int[0];

  private byte[] roles = new byte[0];
  private int blockShift;
  private int freeLines;
  private int liveWords;

  /** The target block that copies go to, and the room left in it. */
  private int target;

  private int targetsLeft;
  private int free;
  private int limit;

  Defragmenter(Lines lines) {
    this.lines = lines;
  }

  /**
   * Reads the marks. A block is fragmented if it has several holes, or lines that are part dead.
   */
  void survey() {
    if (roles.length != lines.blocks) {
      fragmentedWords = new int[lines.blocks];
      roles = new byte[lines.blocks];
    }
    blockShift = Integer.numberOfTrailingZeros(lines.blockWords());
    freeLines = 0;
    liveWords = 0;
    for (int block = 0; block < lines.blocks; block++) {
      if (lines.isFreeBlock(block)) {
        freeLines += lines.blockLines;
        fragmentedWords[block] = 0;
      } else {
        surveyBlock(block);
      }
    }
  }

  private void surveyBlock(int block) {
    int first = block * lines.blockLines;
    int end = Math.min(lines.count, first + lines.blockLines);
    int words = 0;
    int usedLines = 0;
    int holes = 0;
    for (int line = first; line < end; line++) {
      words += lines.takenWords(line);
      if (!lines.isFree(line)) {
        usedLines++;
      } else if (line == first || !lines.isFree(line - 1)) {
        holes++;
      }
    }
    boolean fragmented = holes > 1 || usedLines > lines.linesFor(words);
    fragmentedWords[block] = fragmented && classOf(words) <= FULLEST_EVACUATED ? words : 0;
    freeLines += end - first - usedLines;
    liveWords += words;
  }

  int freeLines() {
    return freeLines;
  }

  int liveWords() {
    return liveWords;
  }

  /** Whether the survey found both a fragmented block and a free one. */
  boolean hasWork() {
    boolean source = false;
    boolean room = false;
    for (int block = 0; block < lines.blocks; block++) {
      source |= fragmentedWords[block] > 0;
      room |= lines.isFreeBlock(block);
    }
    return source && room;
  }

  /**
   * Chooses the emptiest fragmented blocks, as many as the free ones should hold; or all, under
   * stress. Copies go to the free blocks after {@code lastUsed} first. Returns how many it chose.
   */
  int chooseBlocks(boolean all, int lastUsed) {
    target = lastUsed;
    targetsLeft = 0;
    free = 0;
    limit = 0;
    for (int block = 0; block < lines.blocks; block++) {
      roles[block] = lines.isFreeBlock(block) ? TARGET : STAYS;
      targetsLeft += roles[block] == TARGET ? 1 : 0;
    }
    int chosen = 0;
    long room = (long) targetsLeft * lines.blockWords();
    for (int rank = 0; rank <= FULLEST_EVACUATED; rank++) {
      for (int block = 0; block < lines.blocks && (all || room > 0); block++) {
        int words = fragmentedWords[block];
        if (roles[block] == STAYS && (all || (words > 0 && classOf(words) == rank))) {
          roles[block] = EVACUATED;
          room -= words;
          chosen++;
        }
      }
    }
    return chosen;
  }

  private int classOf(int words) {
    return words * CLASSES / lines.blockWords();
  }

  boolean isEvacuated(int address) {
    return roles[address >> blockShift] == EVACUATED;
  }

  /** The address for an object's copy, or its own if the targets are full. */
  int take(int object, int words) {
    if (words > limit - free) {
      if (targetsLeft == 0) {
        return object;
      }
      do {
        target = (target + 1) % lines.blocks;
      } while (roles[target] != TARGET);
      targetsLeft--;
      free = target << blockShift;
      limit = free + lines.blockWords();
    }
    free += words;
    return free - words;
  }

  int lastTarget() {
    return target % lines.blocks;
  }
}
