package utilisp.gc.heap.utilisp;

import utilisp.gc.Format;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.verify.StaleWords;

/** Stops at the first use of a word that leads outside the regions. */
final class CheckedUtilispHeap extends UtilispHeap {
  private final StaleWords staleWords = new StaleWords(this);

  private CheckedUtilispHeap(HeapOptions options, GcMonitor monitor, UtilispCollector collector) {
    super(options, monitor, collector);
  }

  /**
   * Returns the superclass's type, so that the JVM need not load this class to verify the caller.
   */
  static UtilispHeap of(HeapOptions options, GcMonitor monitor, UtilispCollector collector) {
    return new CheckedUtilispHeap(options, monitor, collector);
  }

  private int checked(int word) {
    if (!monitor.isPaused() && (word == Word.POISON || (isMovable(word) && !leadsToObject(word)))) {
      throw staleWords.found(word);
    }
    return word;
  }

  /** Among the others, a pointer leads to an object tag or is a reference into a vector. */
  private boolean leadsToObject(int pointer) {
    int address = Word.address(pointer);
    if (pointer >= lowestCons) {
      return address < listsEnd && (listsEnd - address) % Format.CONS_FIELDS == 0;
    }
    if (pointer < firstOther) {
      return address >= symbolsStart && (address - symbolsStart) % Format.SYMBOL_FIELDS == 0;
    }
    return address < othersEnd
        && (Word.isObjectTag(memory[address])
            || memory[vectors.objectAt(address)] == Header.VECTOR);
  }

  @Override
  protected void store(int holder, int cell, int word) {
    super.store(holder, cell, checked(word));
  }

  @Override
  public int cons(int car, int cdr) {
    return super.cons(checked(car), checked(cdr));
  }

  @Override
  public int consInRoom(int car, int cdr) {
    return super.consInRoom(checked(car), checked(cdr));
  }

  @Override
  public int newSymbol(int name) {
    return super.newSymbol(checked(name));
  }

  @Override
  public boolean isCons(int value) {
    return super.isCons(checked(value));
  }

  @Override
  public boolean isSymbol(int value) {
    return super.isSymbol(checked(value));
  }

  @Override
  public boolean is(Kind kind, int value) {
    return super.is(kind, checked(value));
  }

  @Override
  protected int fields(int consOrSymbol) {
    return super.fields(checked(consOrSymbol));
  }

  @Override
  public int payload(int object) {
    return super.payload(checked(object));
  }

  @Override
  public int payloadWords(int object) {
    return super.payloadWords(checked(object));
  }

  @Override
  public int vectorLength(int vector) {
    return super.vectorLength(checked(vector));
  }

  @Override
  public int referredVector(int reference) {
    return super.referredVector(checked(reference));
  }

  @Override
  public int deref(int reference) {
    return super.deref(checked(reference));
  }

  @Override
  public void setReferent(int reference, int value) {
    super.setReferent(checked(reference), checked(value));
  }
}
