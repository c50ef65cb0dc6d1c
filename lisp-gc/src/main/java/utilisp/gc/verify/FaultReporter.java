package utilisp.gc.verify;

import java.util.List;
import utilisp.gc.Heap;
import utilisp.gc.HeapView;
import utilisp.gc.Pass;
import utilisp.gc.Region;
import utilisp.gc.Word;

/** Writes the report of a broken heap. It reads raw words only, since nothing else is trusted. */
final class FaultReporter implements HeapView.Faults {
  /** When a heap is checked. */
  enum Moment {
    BEFORE_PAUSE,
    AFTER_PAUSE,
    ON_REQUEST
  }

  private static final int WORDS_EACH_SIDE = 6;

  private final Heap heap;
  private final Moment moment;

  FaultReporter(Heap heap, Moment moment) {
    this.heap = heap;
    this.moment = moment;
  }

  @Override
  public BrokenHeapException at(int address, String problem) {
    StringBuilder report = heading(problem);
    report.append("\n  address:   ").append(address).append(regionOf(address));
    appendWords(report, heap.memory(), heap.memory().length, address);
    return new BrokenHeapException(report.toString(), address);
  }

  BrokenHeapException atRoot(int cell, String problem) {
    StringBuilder report = heading(problem);
    report.append("\n  address:   root ").append(heap.roots.describe(cell));
    if (cell < heap.roots.top) {
      appendWords(report, heap.roots.stack, heap.roots.top, cell);
    }
    int word = heap.roots.get(cell);
    int target = Word.address(Word.symbolOf(word));
    if (Word.isTraced(word) && target < heap.memory().length) {
      report.append("\n  points to: ").append(target).append(regionOf(target));
      appendWords(report, heap.memory(), heap.memory().length, target);
    }
    return new BrokenHeapException(report.toString(), -1);
  }

  private StringBuilder heading(String problem) {
    return new StringBuilder("broken heap: ")
        .append(problem)
        .append("\n  collector: ")
        .append(heap.monitor.collector())
        .append("\n  found:     ")
        .append(when());
  }

  private String when() {
    long pauses = heap.monitor.pauses();
    List<Pass> passes = heap.monitor.passes();
    String latest =
        passes.isEmpty()
            ? "pause " + pauses
            : "pass \"" + passes.getLast().name() + "\" of pause " + pauses;
    String since = pauses == 0 ? "no pass has run yet" : "the program has run since " + latest;
    return switch (moment) {
      case AFTER_PAUSE -> "after " + latest;
      case BEFORE_PAUSE -> "before pause " + (pauses + 1) + "; " + since;
      case ON_REQUEST -> "between pauses; " + since;
    };
  }

  private String regionOf(int address) {
    for (Region region : heap.regions()) {
      if (address >= region.start() && address < region.end()) {
        return ", in " + region.name();
      }
    }
    return "";
  }

  private static void appendWords(StringBuilder report, int[] words, int end, int focus) {
    int last = Math.min(end - 1, focus + WORDS_EACH_SIDE);
    for (int at = Math.max(0, focus - WORDS_EACH_SIDE); at <= last; at++) {
      String arrow = at == focus ? "=>" : "";
      report.append(String.format("\n  %2s %9d  %08x  %s", arrow, at, words[at], gloss(words[at])));
    }
  }

  /** What a word would mean in a slot. */
  static String gloss(int word) {
    if (word == Word.NIL) {
      return "nil";
    } else if (word == Word.POISON) {
      return "poison";
    } else if (word == Word.UNBOUND) {
      return "unbound";
    } else if (Word.isObjectTag(word)) {
      return "object tag";
    }
    String low = (word & Word.LOW_MASK) == 0 ? "" : " (low bits " + (word & Word.LOW_MASK) + ")";
    if (Word.isFixnum(word)) {
      return "fixnum " + Word.fixnumValue(word) + low;
    } else if (Word.isMarker(word)) {
      return "marker " + Word.markerNumber(word) + low;
    }
    String kind = Word.isBoundSymbol(word) ? "bound symbol " : "pointer to ";
    return kind + Word.address(Word.symbolOf(word)) + low;
  }
}
