package utilisp.gc.collector.baker;

import java.util.Arrays;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.copy.ToSpace;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.space.copying.ObjectCopier;

/**
 * Cheney's scan, able to stop after any slot. As in Baker's paper, a long vector gets its room in
 * to-space at once, but its elements only as the scan passes over them.
 */
final class IncrementalCopier extends ObjectCopier {
  /** A vector of more words than this is copied in pieces. */
  private static final int LONG_WORDS = 256;

  private static final int PIECE_SLOTS = 64;

  /** Words of work that an object's header and first slot count for. */
  private static final int HEAD_WORDS = 2;

  /** Words of work that handling one weak object counts for. */
  private static final int WEAK_VISIT_WORDS = 2;

  final UncopiedTails tails = new UncopiedTails();

  private final Identities identities;

  /** The next slot of the object at the scan pointer, or 0 if its scan has not begun. */
  private int cursor;

  /** Words copied or scanned so far, in all cycles. */
  private long work;

  IncrementalCopier(FusumaHeap heap, Identities identities) {
    super(heap, new ToSpace());
    this.identities = identities;
  }

  long work() {
    return work;
  }

  /** No slot below this address leads into from-space, but those of weak objects. */
  int scannedEnd() {
    return Math.max(to.scan, cursor);
  }

  /** Works until the budget is spent; false if the trace came to its end first. */
  boolean advance(long budgetWords) {
    long limit = work + Math.min(budgetWords, Long.MAX_VALUE - work);
    while (work < limit) {
      if (to.scan < to.free && !weak.isMourning()) {
        scanUntil(limit);
      } else if (weak.advance(this)) {
        work += WEAK_VISIT_WORDS;
      } else {
        return false;
      }
    }
    return true;
  }

  @Override
  public void drain() {
    scanUntil(Long.MAX_VALUE);
  }

  @Override
  protected int scannedLimit() {
    return to.scan;
  }

  /** Conses are scanned in line: a call for each would add a quarter to the collection time. */
  private void scanUntil(long workLimit) {
    int[] memory = heap.memory();
    for (int address = to.scan; address < to.free && work < workLimit; address = to.scan) {
      if (Header.is(Kind.CONS, memory[address])) {
        forwardSlot(memory, address + 1 + Format.CAR);
        forwardSlot(memory, address + 1 + Format.CDR);
        to.scan = address + 1 + Format.CONS_FIELDS;
        work += 1 + Format.CONS_FIELDS;
      } else {
        scanSlots(memory, address, workLimit);
      }
    }
  }

  /**
   * Goes on with the object at the scan pointer, and passes it if that is done. Any slot may lead
   * to a long string, which is copied whole, so the limit is tested after each.
   */
  private void scanSlots(int[] memory, int address, long workLimit) {
    int end = model.end(memory, address, memory[address]);
    int cell = cursor;
    if (cell == 0) {
      cell = scanHead(memory, address, end);
      work += HEAD_WORDS;
    }
    while (cell < end && work < workLimit) {
      int pieceEnd = Math.min(end, cell + PIECE_SLOTS);
      tails.copyUpTo(memory, pieceEnd);
      for (; cell < pieceEnd && work < workLimit; cell++) {
        forwardSlot(memory, cell);
        work++;
      }
    }
    if (cell < end) {
      cursor = cell;
    } else {
      cursor = 0;
      to.scan = address + Header.size(memory, address);
    }
  }

  @Override
  protected int copy(int[] memory, int address, int words) {
    int header = memory[address];
    identities.copied(header, address, to.free);
    if (words > LONG_WORDS && (Header.is(Kind.VECTOR, header) || Header.is(Kind.ARRAY, header))) {
      return beginCopy(memory, address, words);
    }
    work += words;
    int copy = super.copy(memory, address, words);
    if (heap.stress() > 0 && !Header.isMeta(header)) {
      Arrays.fill(memory, address + 1, address + words, Word.POISON);
    }
    return copy;
  }

  /** Copies all but the tail slots. */
  private int beginCopy(int[] memory, int address, int words) {
    int header = memory[address];
    int copy = to.take(words);
    int distance = address - copy;
    int tail = ObjectModel.tail(memory, ObjectModel.payload(address, header), header);
    int end = model.end(memory, address, header);
    System.arraycopy(memory, address, memory, copy, tail - address);
    System.arraycopy(memory, end, memory, end - distance, address + words - end);
    tails.add(tail - distance, end - distance, distance);
    return copy;
  }
}
