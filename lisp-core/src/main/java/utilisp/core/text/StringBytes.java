package utilisp.core.text;

import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Makes and copies strings within the heap. Nothing here checks a type or an index. */
public final class StringBytes {
  /** The number of different bytes. */
  static final int CODES = 256;

  private static final int LEAST_BYTES_BY_WORDS = Word.BYTES;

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

  /** Copies upward. Within one string that must go byte by byte, as the ranges may overlap. */
  static void copy(Heap heap, int source, int from, int target, int to, int count) {
    int done = 0;
    if (count >= LEAST_BYTES_BY_WORDS && source != target) {
      done = -to & (Word.BYTES - 1);
      copyBytes(heap, source, from, target, to, done);
      int words = (count - done) / Word.BYTES;
      copyWords(heap, source, from + done, target, to + done, words);
      done += words * Word.BYTES;
    }
    copyBytes(heap, source, from + done, target, to + done, count - done);
  }

  private static void copyBytes(Heap heap, int source, int from, int target, int to, int count) {
    for (int i = 0; i < count; i++) {
      Boxes.setByte(heap, target, to + i, Boxes.byteAt(heap, source, from + i));
    }
  }

  /** Byte {@code to} begins a word. If byte {@code from} does not, each word is made of two. */
  private static void copyWords(Heap heap, int source, int from, int target, int to, int words) {
    int[] memory = heap.memory();
    int read = heap.payload(source) + Format.FIRST_BYTES + from / Word.BYTES;
    int write = heap.payload(target) + Format.FIRST_BYTES + to / Word.BYTES;
    int shift = from % Word.BYTES * Byte.SIZE;
    if (shift == 0) {
      System.arraycopy(memory, read, memory, write, words);
      return;
    }
    for (int i = 0; i < words; i++) {
      memory[write + i] =
          memory[read + i] >>> shift | memory[read + i + 1] << (Integer.SIZE - shift);
    }
  }

  static void fill(Heap heap, int string, int start, int end, int code) {
    for (int i = start; i < end; i++) {
      Boxes.setByte(heap, string, i, code);
    }
  }
}
