package utilisp.gc.heap.utilisp.mark;

import static utilisp.gc.Word.address;

import utilisp.gc.Format;
import utilisp.gc.MarkerKind;
import utilisp.gc.heap.utilisp.Header;
import utilisp.gc.heap.utilisp.UtilispObjects;
import utilisp.gc.mark.MarkSpace;
import utilisp.gc.mark.Marker;
import utilisp.gc.mark.RescanMarker;
import utilisp.gc.mark.ScanningMarker;
import utilisp.gc.mark.StackMarker;
import utilisp.gc.weak.WeakPhases;

/** Shows this heap to the markers that both heaps share: {@code stack} and {@code rescan}. */
final class ScanningTracer extends Marks implements MarkSpace {
  private final Marker marker;

  ScanningTracer(UtilispObjects heap, MarkerKind kind) {
    super(heap);
    marker = kind == MarkerKind.STACK ? new StackMarker(this) : new RescanMarker(this);
  }

  @Override
  public int trace(int pointer) {
    marker.markFrom(pointer);
    return pointer;
  }

  @Override
  public int mark(int word) {
    if (!UtilispObjects.isMovable(word)) {
      return NONE;
    }
    int object = objectAt(address(word));
    boolean toScan =
        object >= listsStart
            ? markCons(object)
            : object < othersStart ? markSymbol(object) : markOther(object);
    return toScan ? object : NONE;
  }

  /** A slot that is its object's first word has the mark bit, which {@link #mark} ignores. */
  @Override
  public void scan(int address, ScanningMarker scanner) {
    int first = address;
    int secondRun = address + 1;
    if (isOther(address)) {
      int tag = memory[address];
      int size = memory[address + Header.SIZE];
      if (!Header.hasSlots(tag, size) || Header.isWeak(tag)) {
        return;
      }
      first += Header.WORDS;
      secondRun = first + 1 + Header.rawWords(tag, size);
    }
    for (int cell = after(address) - 1; cell >= secondRun; cell--) {
      scanner.reach(memory[cell]);
    }
    scanner.reach(memory[first]);
  }

  @Override
  public int nextMarked(int address) {
    int at = address;
    do {
      at = after(at);
      if (at == othersEnd) {
        at = listsStart;
      }
    } while (!isSet(memory[at]));
    return at;
  }

  private int after(int address) {
    if (!isOther(address)) {
      return address + (address < othersStart ? Format.SYMBOL_FIELDS : Format.CONS_FIELDS);
    }
    int size = memory[address + Header.SIZE];
    return address
        + Header.objectWords(
            memory[address], WeakPhases.isAwaited(size) ? weak.displaced(size) : size);
  }
}
