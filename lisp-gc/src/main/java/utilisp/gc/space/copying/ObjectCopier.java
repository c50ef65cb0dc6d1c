package utilisp.gc.space.copying;

import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.copy.CheneyScan;
import utilisp.gc.copy.ToSpace;
import utilisp.gc.heap.fusuma.FusumaHeap;
import utilisp.gc.heap.fusuma.Header;
import utilisp.gc.heap.fusuma.ObjectModel;
import utilisp.gc.heap.fusuma.Pointer;
import utilisp.gc.weak.WeakPhases;

/**
 * Cheney's scan for objects with headers. The pointer to its copy replaces an object's header. Its
 * payload stays, so the old copy of a layout still says where an object's slots are.
 */
public class ObjectCopier extends CheneyScan {
  /** Where copies go unless {@link #copy} says otherwise. */
  public final ToSpace to;

  protected final ObjectModel model;

  /** From-space, as the least pointer into it and the least beyond it. */
  private int fromLow;

  private int fromHigh;

  /** A copier to the first of these spaces, which scans them all. */
  public ObjectCopier(FusumaHeap heap, ToSpace... spaces) {
    super(heap, heap.weakPhases, spaces);
    to = spaces[0];
    model = heap.model;
  }

  public final void setFromSpace(int start, int end) {
    fromLow = Word.pointer(start);
    fromHigh = Word.pointer(end);
  }

  /** Whether any word is a pointer into from-space. */
  public final boolean isInFromSpace(int word) {
    return word >= fromLow && word < fromHigh;
  }

  public static boolean isForwarding(int firstWord) {
    return Word.isPointer(firstWord);
  }

  @Override
  public final boolean isReached(int pointer) {
    return !isInFromSpace(pointer) || isForwarding(heap.memory()[Word.address(pointer)]);
  }

  @Override
  public final boolean isScanned(int pointer) {
    return !isInFromSpace(pointer)
        || Word.address(heap.memory()[Word.address(pointer)]) < scannedLimit();
  }

  /** Copies from this address on were made after the scan last caught up. */
  protected int scannedLimit() {
    return Integer.MAX_VALUE;
  }

  @Override
  public final int trace(int pointer) {
    return isInFromSpace(pointer) ? forward(heap.memory(), pointer) : pointer;
  }

  private int forward(int[] memory, int pointer) {
    int address = Word.address(pointer);
    int header = memory[address];
    if (isForwarding(header)) {
      return header;
    }
    if (WeakPhases.isAwaited(header)) {
      header = weak.wake(address);
    }
    int moved = Pointer.moved(pointer, copy(memory, address, Header.size(memory, address, header)));
    memory[address] = moved;
    return moved;
  }

  /** Copies the words of an object, and returns the address of the copy. */
  protected int copy(int[] memory, int address, int words) {
    return copyTo(to, memory, address, words);
  }

  protected static int copyTo(ToSpace space, int[] memory, int address, int words) {
    int copy = space.take(words);
    if (words == 1 + Format.CONS_FIELDS) {
      memory[copy] = memory[address];
      memory[copy + 1] = memory[address + 1];
      memory[copy + 2] = memory[address + 2];
    } else {
      System.arraycopy(memory, address, memory, copy, words);
    }
    return copy;
  }

  @Override
  protected final int scanObject(ToSpace space, int address) {
    int[] memory = heap.memory();
    int header = memory[address];
    if (Header.is(Kind.CONS, header)) {
      forwardSlot(memory, address + 1 + Format.CAR);
      forwardSlot(memory, address + 1 + Format.CDR);
      return address + 1 + Format.CONS_FIELDS;
    }
    int end = model.end(memory, address, header);
    for (int cell = scanHead(memory, address, end); cell < end; cell++) {
      forwardSlot(memory, cell);
    }
    return address + Header.size(memory, address, header);
  }

  /** Does all of an object's scan but for its tail slots, and returns where those begin. */
  protected final int scanHead(int[] memory, int address, int end) {
    int header = memory[address];
    if (Header.isWeak(header)) {
      weak.discover(Pointer.to(address, header), Header.kind(header));
      return end;
    }
    if (!model.hasSlots(header)) {
      return end;
    }
    int head = ObjectModel.payload(address, header);
    int tail = ObjectModel.tail(memory, head, header);
    forwardSlot(memory, head);
    return tail;
  }

  protected final void forwardSlot(int[] memory, int cell) {
    int word = memory[cell];
    if (isInFromSpace(word)) {
      memory[cell] = forward(memory, word);
      slotTraced(cell);
    }
  }
}
