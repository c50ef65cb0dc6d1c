package utilisp.gc.collector.morris;

import static utilisp.gc.Format.CAR;
import static utilisp.gc.Format.CDR;
import static utilisp.gc.Format.CONS_FIELDS;
import static utilisp.gc.Format.SYMBOL_FIELDS;
import static utilisp.gc.Word.pointer;

import java.util.function.IntConsumer;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.heap.utilisp.Bounds;
import utilisp.gc.heap.utilisp.UtilispObjects;

/**
 * One compaction of a marked heap, in the eight passes of section 3.2.2 of Takahashi's paper.
 *
 * <p>A forward pass learns each object's new address by counting, and gives it to the pointers that
 * have been threaded so far. A backward pass does the same for the rest, and moves the object. A
 * cell is therefore threaded at its old address in a forward pass, and at its new one in a backward
 * pass.
 */
final class Compaction implements OthersRegion.Slots {
  private final UtilispObjects heap;
  private final int[] memory;
  private final Roots roots;
  private final CellRegion symbols;
  private final OthersRegion others;
  private final CellRegion lists;
  private int rootCount;

  Compaction(UtilispObjects heap, int liveSymbols, int liveConses) {
    Bounds bounds = heap.bounds();
    this.heap = heap;
    memory = heap.memory();
    roots = heap.roots;
    symbols =
        new CellRegion(
            memory, bounds.symbolsStart(), bounds.symbolsEnd(), SYMBOL_FIELDS, liveSymbols);
    others = new OthersRegion(heap, bounds);
    lists = new CellRegion(memory, bounds.listsStart(), bounds.listsEnd(), CONS_FIELDS, liveConses);
  }

  Bounds run() {
    int settled = symbols.settledObjects() + lists.settledObjects();
    heap.monitor.passEnded(heap, "find settled", settled, "objects");
    scanned("1 others: assign addresses", others.assignAddresses(), "objects");
    heap.monitor.passEnded(heap, "2 roots: thread, update", visitRoots(), "roots");
    scanned("3 others: thread, update", others.visitFields(this), "objects");
    symbolsForward();
    scanned("4 symbols forward: unthread, thread", symbols.objects(), "symbols");
    listsForward();
    scanned("5 lists forward: unthread, thread", lists.objects(), "conses");
    listsBackward();
    scanned("6 lists backward: unthread, move", lists.liveObjects(), "conses");
    symbolsBackward();
    scanned("7 symbols backward: unthread, move", symbols.liveObjects(), "symbols");
    scanned("8 others: move", others.move(), "objects");
    return new Bounds(symbols.newStart, symbols.end, others.newEnd(), lists.newStart, lists.end);
  }

  private void scanned(String pass, int count, String unit) {
    heap.monitor.scanEnded(heap, pass, count, unit);
  }

  /** Pass 2. The weak roots that are left all lead to live objects. */
  private int visitRoots() {
    IntConsumer visitRoot =
        new IntConsumer() {
          @Override
          public void accept(int root) {
            int word = Word.symbolOf(roots.get(root));
            if (symbols.moves(word) || lists.moves(word)) {
              Chains.threadRoot(memory, roots, root);
            } else if (others.moves(word)) {
              roots.set(root, others.updated(word));
            }
            rootCount++;
          }
        };
    roots.forEachStrong(visitRoot);
    roots.forEachWeak(visitRoot);
    for (int cell = 0; cell < Word.FIXED_WORDS; cell++) {
      threadOrUpdate(cell);
    }
    return rootCount;
  }

  /** Passes 2 and 3, for one heap cell. */
  @Override
  public void threadOrUpdate(int cell) {
    int word = memory[cell];
    if (lists.moves(word) || symbols.moves(word)) {
      Chains.thread(memory, cell, word);
    } else if (others.moves(word)) {
      memory[cell] = others.updated(word);
    }
  }

  /** Pass 4. Backward pointers to symbols are left for pass 7. */
  private void symbolsForward() {
    int to = symbols.newStart;
    int at = symbols.start;
    while (at < symbols.end) {
      if (at < symbols.movingEnd && !CellRegion.isLive(memory[at])) {
        at = symbols.bridgeGarbage(at);
        continue;
      }
      memory[at] = Chains.unthread(memory, roots, memory[at], pointer(to));
      for (int cell = at; cell < at + SYMBOL_FIELDS; cell++) {
        int word = memory[cell];
        if (word == pointer(at)) {
          memory[cell] = pointer(to);
        } else if (!symbols.movesBelow(word, at)) {
          threadOrUpdate(cell);
        }
      }
      at += SYMBOL_FIELDS;
      to += SYMBOL_FIELDS;
    }
  }

  /** Pass 5. A settled cons has no chain, and its forward pointers lead to settled conses. */
  private void listsForward() {
    int to = lists.newStart;
    int at = lists.start;
    while (at < lists.movingEnd) {
      int first = memory[at];
      if (!CellRegion.isLive(first)) {
        at = lists.bridgeGarbage(at);
        continue;
      }
      int car = Chains.unthread(memory, roots, first, pointer(to));
      memory[at + CAR] = car;
      threadForward(at + CAR, car, at, to);
      threadForward(at + CDR, memory[at + CDR], at, to);
      at += CONS_FIELDS;
      to += CONS_FIELDS;
    }
  }

  private void threadForward(int cell, int word, int at, int to) {
    if (lists.movesAbove(word, at)) {
      Chains.thread(memory, cell, word);
    } else if (word == pointer(at)) {
      memory[cell] = pointer(to);
    }
  }

  /** Pass 6. A self pointer that pass 5 updated now looks like a forward one, and is left too. */
  private void listsBackward() {
    int at = lists.end;
    for (int to = lists.end - CONS_FIELDS; to >= lists.newStart; to -= CONS_FIELDS) {
      at = lists.previousLive(at);
      int car = Chains.unthread(memory, roots, memory[at + CAR], pointer(to));
      int cdr = memory[at + CDR];
      placeListField(to + CAR, car, at);
      placeListField(to + CDR, cdr, at);
    }
  }

  private void placeListField(int cell, int word, int at) {
    if (word >= pointer(at) || word < pointer(symbols.start)) {
      memory[cell] = word;
    } else if (lists.moves(word) || symbols.moves(word)) {
      Chains.thread(memory, cell, word);
    } else {
      memory[cell] = others.moves(word) ? others.updated(word) : word;
    }
  }

  /** Pass 7. */
  private void symbolsBackward() {
    int at = symbols.end;
    for (int to = symbols.end - SYMBOL_FIELDS; to >= symbols.newStart; to -= SYMBOL_FIELDS) {
      at = symbols.previousLive(at);
      memory[at] = Chains.unthread(memory, roots, memory[at], pointer(to));
      for (int field = 0; field < SYMBOL_FIELDS; field++) {
        int word = memory[at + field];
        if (symbols.movesBelow(word, at)) {
          Chains.thread(memory, to + field, word);
        } else {
          memory[to + field] = word;
        }
      }
    }
  }
}
