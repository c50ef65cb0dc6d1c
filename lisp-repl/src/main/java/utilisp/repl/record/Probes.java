package utilisp.repl.record;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls in place of its array instructions. Each {@link RewritingLoader}
 * defines this class anew, so that the observer is a constant of that copy.
 */
public final class Probes {
  private static final RewritingLoader LOADER =
      (RewritingLoader) Objects.requireNonNull(Probes.class.getClassLoader());
  private static final ArrayObserver OBSERVER = LOADER.observer();

  private Probes() {}

  public static int load(int[] array, int index) {
    int word = array[index];
    OBSERVER.reading(array, index);
    return word;
  }

  public static void store(int[] array, int index, int word) {
    if (holds(array, index, 1)) {
      OBSERVER.writing(array, index, word);
    }
    array[index] = word;
  }

  public static void arraycopy(Object source, int from, Object target, int to, int length) {
    if (source instanceof int[] words
        && target instanceof int[] copy
        && holds(words, from, length)
        && holds(copy, to, length)) {
      OBSERVER.copying(words, from, copy, to, length);
    }
    System.arraycopy(source, from, target, to, length);
  }

  public static int[] copyOf(int[] source, int length) {
    int[] copy = new int[length];
    arraycopy(source, 0, copy, 0, Math.min(length, source.length));
    return copy;
  }

  public static void fill(int[] array, int word) {
    fill(array, 0, array.length, word);
  }

  public static void fill(int[] array, int from, int to, int word) {
    if (holds(array, from, to - from)) {
      OBSERVER.filling(array, from, to, word);
    }
    Arrays.fill(array, from, to, word);
  }

  public static void reach(int site, @Nullable Object self, int[] locals) {
    OBSERVER.reaching(LOADER.site(site), self, locals);
  }

  private static boolean holds(int[] array, int from, int length) {
    return from >= 0 && length >= 0 && length <= array.length - from;
  }
}
