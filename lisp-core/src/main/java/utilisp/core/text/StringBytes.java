package utilisp.core.text;

import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Makes and copies strings within the heap. Nothing here checks a type or an index. */
public final class StringBytes {
  /** The number of different bytes. */
  static final int CODES = 256;

  private StringBytes() {}

  /** A string of zeros. Its length must be a fixnum, since programs can ask for it. */
  static int allocate(Vm vm, long length) {
    if (length > Word.MAX_FIXNUM) {
      throw vm.errors.exhausted(
          "out of memory: a string may have at most " + Word.MAX_FIXNUM + " bytes");
    }
    return Boxes.newString(vm.heap, (int) length);
  }

  /** A new string of the bytes from {@code start} up to {@code end}. */
  public static int slice(Heap heap, int string, int start, int end) {
    heap.push(string);
    int slice = Boxes.newString(heap, end - start);
    copy(heap, heap.pop(), start, slice, 0, end - start);
    return slice;
  }

  static void copy(Heap heap, int source, int from, int target, int to, int count) {
    for (int i = 0; i < count; i++) {
      Boxes.setByte(heap, target, to + i, Boxes.byteAt(heap, source, from + i));
    }
  }

  static void fill(Heap heap, int string, int start, int end, int code) {
    for (int i = start; i < end; i++) {
      Boxes.setByte(heap, string, i, code);
    }
  }
}
