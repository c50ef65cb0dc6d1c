package utilisp.gc.driver;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Word;

/**
 * Gives a heap a longer array, in which every object has the address that it had.
 *
 * <p>The JVM touches all of a new array, so holding the old one meanwhile would be the peak of the
 * process's memory. What is kept of a large array is therefore set aside, and the array let go
 * before the next is made.
 */
final class ArrayGrowth {
  /** An array under 16 MiB is not set aside: the memory saved is not worth copying twice. */
  private static final int LARGE_WORDS = 1 << 22;

  private ArrayGrowth() {}

  /** False if the JVM has no room; the heap is then as it was. */
  static boolean tryToGrow(ManagedHeap heap, Collector collector, int words) {
    List<HeapSpan> kept = new ArrayList<>();
    kept.add(new HeapSpan(0, Word.FIXED_WORDS));
    kept.addAll(collector.spansToKeep());
    long keptWords = 0;
    for (HeapSpan span : kept) {
      keptWords += span.words();
    }
    try {
      collector.prepareToGrow(words);
      IntBuffer aside =
          isWorthSettingAside(heap.memory().length, keptWords, words) ? tryBuffer(keptWords) : null;
      if (aside != null) {
        growBySettingAside(heap, kept, aside, words);
      } else {
        growDirectly(heap, kept, words);
      }
    } catch (OutOfMemoryError e) {
      if (heap.memory().length == 0) {
        throw e;
      }
      return false;
    }
    heap.passEnded("grow", keptWords, "words");
    return true;
  }

  /** There is no way back once the old array has gone, so the JVM must have room to spare. */
  private static boolean isWorthSettingAside(int oldWords, long keptWords, int words) {
    Runtime jvm = Runtime.getRuntime();
    long spareBytes = jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory();
    return oldWords >= LARGE_WORDS
        && keptWords < oldWords - oldWords / 8
        && spareBytes > 2L * words * Word.BYTES;
  }

  private static void growDirectly(ManagedHeap heap, List<HeapSpan> kept, int words) {
    int[] larger = new int[words];
    for (HeapSpan span : kept) {
      System.arraycopy(heap.memory(), span.start(), larger, span.start(), span.words());
    }
    heap.replaceMemory(larger);
  }

  private static void growBySettingAside(
      ManagedHeap heap, List<HeapSpan> kept, IntBuffer aside, int words) {
    for (HeapSpan span : kept) {
      aside.put(heap.memory(), span.start(), span.words());
    }
    heap.replaceMemory(new int[0]);
    System.gc(); // Unasked, the JVM would sooner take more memory than reuse the old array's.
    heap.replaceMemory(new int[words]);
    aside.flip();
    for (HeapSpan span : kept) {
      aside.get(heap.memory(), span.start(), span.words());
    }
  }

  /**
   * A buffer, or null if there is no room. It is direct, so that the JVM's collector never copies
   * it.
   */
  private static @Nullable IntBuffer tryBuffer(long words) {
    try {
      return ByteBuffer.allocateDirect((int) words * Word.BYTES)
          .order(ByteOrder.nativeOrder())
          .asIntBuffer();
    } catch (OutOfMemoryError _) {
      return null;
    }
  }
}
