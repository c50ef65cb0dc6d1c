package utilisp.gc.collector.morris;

import static utilisp.gc.Word.address;
import static utilisp.gc.Word.pointer;

import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Bounds;
import utilisp.gc.heap.utilisp.Header;
import utilisp.gc.heap.utilisp.UtilispObjects;
import utilisp.gc.heap.utilisp.VectorIndex;
import utilisp.gc.heap.utilisp.mark.Marks;

/**
 * The others region during one compaction: passes 1, 3 and 8, by Knuth's forwarding addresses. From
 * pass 1 to pass 8 a header is one of these (figure 12 of the paper):
 *
 * <pre>
 * live       0 1 0 | kind | low 25 bits of the size     new pointer | high 2 bits of the size
 * garbage    0 1 0 | 1111 | 0                           address of the next live object
 * </pre>
 */
final class OthersRegion {
  /** What pass 3 does with a slot. */
  interface Slots {
    void threadOrUpdate(int cell);
  }

  private final int[] memory;
  private final VectorIndex vectors;
  private final int start;
  private final int end;

  /** The objects below this address have no garbage below them, and so stay where they are. */
  private int movingStart;

  private int newEnd;

  OthersRegion(UtilispObjects heap, Bounds bounds) {
    memory = heap.memory();
    vectors = heap.vectors();
    start = bounds.othersStart();
    end = bounds.othersEnd();
    movingStart = end;
  }

  int newEnd() {
    return newEnd;
  }

  /** Pass 1. Returns the number of objects, live or dead. */
  int assignAddresses() {
    int objects = 0;
    int to = start;
    int at = start;
    while (at < end) {
      if (Marks.isSet(memory[at])) {
        int tag = memory[at] & ~Marks.MARK;
        int size = memory[at + Header.SIZE];
        memory[at] = tag | (size & Header.SPARE_MASK);
        memory[at + Header.SIZE] = pointer(to) | size >>> Header.SPARE_BITS;
        to += Header.objectWords(tag, size);
        at += Header.objectWords(tag, size);
        objects++;
      } else {
        int link = at;
        for (; at < end && !Marks.isSet(memory[at]); objects++) {
          at += Header.objectWords(memory[at], memory[at + Header.SIZE]);
        }
        memory[link] = Header.GARBAGE;
        memory[link + Header.SIZE] = at;
        movingStart = Math.min(movingStart, link);
      }
    }
    newEnd = to;
    return objects;
  }

  /** Whether a word is an old pointer or reference to an object of this region that will move. */
  boolean moves(int word) {
    return word >= pointer(movingStart) && word < pointer(end);
  }

  /** The new value of a pointer or a reference. */
  int updated(int word) {
    int object = vectors.objectAt(address(word));
    return word - pointer(object) + newPointer(object);
  }

  /** Pass 3. Returns the number of live objects. */
  int visitFields(Slots slots) {
    int objects = 0;
    for (int at = nextLive(start); at < end; objects++) {
      int tag = memory[at];
      int size = unpackedSize(at);
      int next = at + Header.objectWords(tag, size);
      if (Header.hasSlots(tag, size)) {
        int first = at + Header.WORDS;
        slots.threadOrUpdate(first);
        for (int cell = first + 1 + Header.rawWords(tag, size); cell < next; cell++) {
          slots.threadOrUpdate(cell);
        }
      }
      at = nextLive(next);
    }
    return objects;
  }

  /** Pass 8. Returns the number of live objects. */
  int move() {
    int objects = 0;
    for (int at = nextLive(start); at < end; objects++) {
      int tag = memory[at] & ~Header.SPARE_MASK;
      int size = unpackedSize(at);
      int words = Header.objectWords(tag, size);
      int to = address(newPointer(at));
      memory[at] = tag;
      memory[at + Header.SIZE] = size;
      if (to != at) {
        System.arraycopy(memory, at, memory, to, words);
        if (tag == Header.VECTOR) {
          vectors.add(to, words);
        }
      }
      at = nextLive(at + words);
    }
    return objects;
  }

  private int nextLive(int at) {
    return at < end && memory[at] == Header.GARBAGE ? memory[at + Header.SIZE] : at;
  }

  private int newPointer(int object) {
    return memory[object + Header.SIZE] & ~Word.LOW_MASK;
  }

  private int unpackedSize(int object) {
    int high = memory[object + Header.SIZE] & Word.LOW_MASK;
    return high << Header.SPARE_BITS | (memory[object] & Header.SPARE_MASK);
  }
}
