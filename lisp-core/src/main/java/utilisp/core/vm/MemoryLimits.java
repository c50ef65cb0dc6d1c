package utilisp.core.vm;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * The limits on memory that lie outside the Lisp, and the words for the one that has been met. The
 * launcher says what it knows in two system properties; in a host they are absent.
 */
public final class MemoryLimits {
  /** Set if the launcher, and not the user, has sized the JVM's heap. */
  private static final String SIZED_BY_LAUNCHER = "utilisp.sized";

  /** The kilobytes that {@code ulimit} leaves for the JVM's heap and the Lisp's thread. */
  private static final String ADDRESS_SPACE = "utilisp.addressSpace";

  /** These two repeat {@code memory.options}. */
  private static final int HEAP_PERCENT = 60;

  private static final long MOST_HEAP_BYTES = 6L << 30;

  private static final int THREAD_STACK_PERCENT = 25;
  private static final long LEAST_THREAD_STACK = 8 << 20;

  /** What a recursion takes of the thread's stack for each root, once the JVM has compiled it. */
  private static final int WARM_BYTES_PER_WORD = 64;

  /** The same before that, when frames are larger, and how much of the stack may go that way. */
  private static final int COLD_BYTES_PER_WORD = 640;

  private static final long COLD_BYTES = 32 << 20;

  /**
   * Lets the root stack have an eighth of the JVM's heap: it is copied to grow, and reported on.
   */
  private static final int JVM_BYTES_PER_WORD = 8 * Word.BYTES;

  /** The JVM's young generation is of no use to a large array. */
  private static final int USABLE_PERCENT = 80;

  private static final String[] CONTAINER_LIMITS = {
    "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"
  };

  private static final int KB_SHIFT = 10;
  private static final int MB_SHIFT = 20;

  private MemoryLimits() {}

  /**
   * The most that a Lisp's thread may have for its stack. A recursion without end touches all of
   * it, and must be stopped before the system stops the process.
   */
  static long threadStackBytes() {
    long memory = Long.MAX_VALUE;
    if (!Boolean.getBoolean(SIZED_BY_LAUNCHER)) {
      memory = containerBytes();
    } else if (isShortOfMemory()) {
      memory = jvmBytes() / HEAP_PERCENT * 100;
    }
    // Half of the addresses that are left are for the threads and the buffers that come later.
    long addresses = (addressSpaceBytes() - jvmBytes()) / 2;
    return Math.max(
        LEAST_THREAD_STACK, Math.min(percentOf(memory, THREAD_STACK_PERCENT), addresses));
  }

  /**
   * The usual capacity of the root stack, or less if memory is short. An overflow of that stack
   * runs the cleanups and names its place; one of the thread's own cannot, so it should come
   * second.
   */
  public static int defaultStackWords() {
    long stack = threadStackBytes();
    long fitting =
        Math.max(stack / COLD_BYTES_PER_WORD, (stack - COLD_BYTES) / WARM_BYTES_PER_WORD);
    long most = Math.min(fitting, jvmBytes() / JVM_BYTES_PER_WORD);
    return (int) Math.min(HeapOptions.DEFAULT.stackWords(), most);
  }

  /** What keeps the heap from holding so many more bytes. */
  public static String ofHeap(Heap heap, long wantedBytes) {
    long max = heap.options.maxBytes();
    boolean couldGrow = heap.sizeBytes() < max && wantedBytes < max;
    return couldGrow && !jvmHasRoomFor(max) ? ofJvm() : "--max-heap sets the limit";
  }

  /** What keeps the root stack from growing. */
  static String ofStack(Roots roots) {
    int words = roots.stack.length;
    if (words < roots.capacity && !jvmHasRoomFor(2L * words * Word.BYTES)) {
      return ofJvm();
    }
    if (roots.capacity != defaultStackWords()
        || roots.capacity == HeapOptions.DEFAULT.stackWords()) {
      return "--stack-size sets the limit";
    }
    boolean fitsJvm = roots.capacity == jvmBytes() / JVM_BYTES_PER_WORD;
    return "--stack-size is lowered by default, since "
        + (fitsJvm ? ofJvm() : ofThreadStack(roots));
  }

  /** Null unless the JVM is what keeps a heap from being made. */
  public static @Nullable String ofNewHeap(HeapOptions options) {
    return jvmHasRoomFor(options.initialBytes()) ? null : ofJvm();
  }

  /** What has kept the Lisp's thread from a larger stack. */
  public static String ofThreadStack(Roots roots) {
    if (threadStackBytes() > Vm.threadStackBytes(roots.capacity)) {
      return "--stack-size sets the limit";
    }
    return isShortOfAddresses() ? "ulimit allows no more" : "the system's memory allows no more";
  }

  /** What keeps the JVM from giving more. */
  public static String ofJvm() {
    String has = "the JVM has only " + (jvmBytes() >> MB_SHIFT) + " MB";
    if (!isShortOfMemory()) {
      return has + "; -Xmx, as in UTILISP_JAVA_OPTS, sets that limit";
    }
    return has
        + (isShortOfAddresses()
            ? ", its share of what ulimit -v or -d allows"
            : ", its share of the memory of this machine or container")
        + "; -Xmx in UTILISP_JAVA_OPTS overrides that";
  }

  private static boolean isShortOfMemory() {
    return Boolean.getBoolean(SIZED_BY_LAUNCHER)
        && jvmBytes() < percentOf(MOST_HEAP_BYTES, USABLE_PERCENT);
  }

  /** The launcher gives the JVM's heap half of the address space at most. */
  private static boolean isShortOfAddresses() {
    return jvmBytes() >= percentOf(addressSpaceBytes() / 2, USABLE_PERCENT);
  }

  private static boolean jvmHasRoomFor(long bytes) {
    Runtime jvm = Runtime.getRuntime();
    return bytes < percentOf(jvmBytes(), USABLE_PERCENT) - (jvm.totalMemory() - jvm.freeMemory());
  }

  private static long jvmBytes() {
    return Runtime.getRuntime().maxMemory();
  }

  private static long addressSpaceBytes() {
    return Long.getLong(ADDRESS_SPACE, Long.MAX_VALUE >> KB_SHIFT) << KB_SHIFT;
  }

  /** The JDK's own way to ask takes tens of milliseconds. */
  private static long containerBytes() {
    for (String file : CONTAINER_LIMITS) {
      try (InputStream in = new FileInputStream(file)) {
        return Long.parseLong(new String(in.readAllBytes(), StandardCharsets.US_ASCII).strip());
      } catch (IOException | NumberFormatException _) {
        // There is no such limit.
      }
    }
    return Long.MAX_VALUE;
  }

  private static long percentOf(long bytes, int percent) {
    return bytes / 100 * percent;
  }
}
