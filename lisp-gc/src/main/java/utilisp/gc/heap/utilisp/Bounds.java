package utilisp.gc.heap.utilisp;

/**
 * Where the objects of the three regions lie, as word addresses. There is no hole within a region.
 *
 * <pre>
 * nil t |  free  &lt;- symbols | others -&gt;  free  &lt;- lists |
 *         symbolsStart  othersStart  othersEnd  listsStart  listsEnd
 * </pre>
 *
 * The arrows show how each region grows; compaction slides it the other way.
 */
public record Bounds(
    int symbolsStart, int othersStart, int othersEnd, int listsStart, int listsEnd) {

  public int symbolsEnd() {
    return othersStart;
  }

  /** Symbols and others, which adjoin and are shifted as one block. */
  int lowWords() {
    return othersEnd - symbolsStart;
  }

  int otherWords() {
    return othersEnd - othersStart;
  }

  int listWords() {
    return listsEnd - listsStart;
  }

  int usedWords() {
    return lowWords() + listWords();
  }

  /** The same objects with the symbols beginning and the lists ending elsewhere. */
  Bounds shiftedTo(int newSymbolsStart, int newListsEnd) {
    int distance = newSymbolsStart - symbolsStart;
    return new Bounds(
        newSymbolsStart,
        othersStart + distance,
        othersEnd + distance,
        newListsEnd - listWords(),
        newListsEnd);
  }
}
