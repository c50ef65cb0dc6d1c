package utilisp.gc.collector.generational;

import utilisp.gc.copy.ToSpace;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.space.copying.ObjectCopier;

/**
 * Cheney's scan with two destinations: the empty survivor space, and the end of the old space for
 * an object that is of age or does not fit. An object's age is its header's note.
 */
final class Scavenger extends ObjectCopier implements RememberedSet.Visitor {
  /** An object is tenured by this scavenge of its life. */
  private static final int TENURING_SCAVENGE = 3;

  private final Generational generations;
  private final ToSpace old;
  private int survivorEnd;

  Scavenger(FusumaHeap heap, Generational generations, ToSpace survivors, ToSpace old) {
    super(heap, survivors, old);
    this.generations = generations;
    this.old = old;
  }

  /** Empties the new space and one survivor space; the other begins at {@code survivorStart}. */
  void scavenge(Nursery nursery, int survivorStart, RememberedSet remembered) {
    if (survivorStart == nursery.start()) {
      setFromSpace(nursery.newStart(), nursery.end());
    } else {
      setFromSpace(nursery.start(), nursery.newEnd());
    }
    to.startAt(survivorStart);
    survivorEnd = survivorStart + nursery.survivorWords();
    old.startAt(old.free);
    heap.monitor.passEnded(heap, "copy from remembered set", remembered.filter(this), "slots");
    copyReachable();
  }

  /** A weak slot counts as strong here: only a full collection knows whether its holder lives. */
  @Override
  public boolean visit(int cell) {
    int[] memory = heap.memory();
    memory[cell] = trace(memory[cell]);
    return generations.isYoung(memory[cell]);
  }

  @Override
  protected int copy(int[] memory, int address, int words) {
    int header = memory[address];
    int age = Header.note(header) + 1;
    boolean tenured = age == TENURING_SCAVENGE || words > survivorEnd - to.free;
    int copy = copyTo(tenured ? old : to, memory, address, words);
    memory[copy] = Header.withNote(header, tenured ? 0 : age);
    return copy;
  }

  /** A slot of an object just tenured may point to one that stays young. */
  @Override
  public void slotTraced(int cell) {
    generations.rememberIfNeeded(cell, heap.memory()[cell]);
  }
}
