package utilisp.gc.table;

import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The hash of one key while it is computed, and what could make it change. */
public final class KeyHash {
  /** Set in a {@link #code} that an address went into. */
  static final int BY_ADDRESS = 1 << 26;

  private final Heap heap;
  private int hash;
  private int stepsLeft;
  private boolean byAddress;
  private boolean young;

  KeyHash(Heap heap) {
    this.heap = heap;
  }

  /** Whether one more part of a large or circular key may be looked at. */
  public boolean takeStep() {
    return --stepsLeft >= 0;
  }

  public void addBits(int bits) {
    hash = Hashing.mix(hash, bits);
  }

  /** Adds the content of a string or a bignum. */
  public void addPayload(int object) {
    hash = Hashing.mixPayload(hash, heap, object);
  }

  /** Adds a value that is the same as itself alone. */
  public void addIdentity(int value) {
    if (!Word.isPointer(value) || value == Word.NIL || value == Word.T) {
      addBits(value);
    } else if (heap.is(Kind.OBJECT, value)) {
      addBits(heap.raw(value, Format.OBJECT_IDENTITY));
    } else {
      addBits(heap.identity(value));
      byAddress = true;
      young |= !heap.isTenured(value);
    }
  }

  void start(int steps) {
    hash = 0;
    stepsLeft = steps;
    byAddress = false;
    young = false;
  }

  /** The hash and the {@link #BY_ADDRESS} flag, small enough for a fixnum. */
  int code() {
    return (hash & (BY_ADDRESS - 1)) | (byAddress ? BY_ADDRESS : 0);
  }

  /** Whether the next scavenge can change the hash. */
  boolean isYoung() {
    return young;
  }

  boolean wasCutShort() {
    return stepsLeft < 0;
  }
}
