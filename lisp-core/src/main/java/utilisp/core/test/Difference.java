package utilisp.core.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.list.Equality;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * The first place, in written order, at which two values are not {@code equal}. Unlike {@code
 * equal} the search ends on cycles: two that unfold alike have no difference. An instance is stale
 * after an allocation.
 */
final class Difference {
  /**
   * So many pairs of conses are remembered, and after those one in {@link #SPARSE_PERIOD}. That
   * still ends every cycle, and needs little memory for a long list.
   */
  private static final int DENSE_PAIRS = 1 << 14;

  private static final int SPARSE_PERIOD = 64;

  /** Of a longer path, only so many steps at each end are shown. */
  private static final int END_STEPS = 4;

  /** The bytes of a string that are shown on each side of its first difference. */
  private static final int CONTEXT_BYTES = 24;

  private static final int CONTINUATION_MASK = 0xc0;
  private static final int CONTINUATION = 0x80;

  /** Two lists that are being compared: their present tails, and how many elements precede. */
  private static final class Level {
    int expected;
    int actual;
    int index;

    Level(int expected, int actual) {
      this.expected = expected;
      this.actual = actual;
    }
  }

  private final Vm vm;
  private final Heap heap;
  private final int wholeExpected;
  private final int wholeActual;

  /** The outermost first. Each but the last is at the element that the next one compares. */
  private final List<Level> levels = new ArrayList<>();

  private Difference(Vm vm, int expected, int actual) {
    this.vm = vm;
    this.heap = vm.heap;
    this.wholeExpected = expected;
    this.wholeActual = actual;
    levels.add(new Level(expected, actual));
  }

  /** Null if there is none. */
  static @Nullable Difference between(Vm vm, int expected, int actual) {
    if (expected == actual) {
      return null;
    }
    Difference difference = new Difference(vm, expected, actual);
    return difference.find() ? difference : null;
  }

  private boolean find() {
    Set<Long> assumedEqual = new HashSet<>();
    for (long pairs = 0; ; pairs++) {
      vm.safePoints.checkInterrupt();
      Level level = innermost();
      int expected = level.expected;
      int actual = level.actual;
      if (expected != actual && heap.isCons(expected) && heap.isCons(actual)) {
        long pair = spread(expected, actual);
        boolean remembers = pairs < DENSE_PAIRS || pairs % SPARSE_PERIOD == 0;
        if (remembers ? assumedEqual.add(pair) : !assumedEqual.contains(pair)) {
          descend(level);
          continue;
        }
      } else if (!Equality.equal(vm, expected, actual)) {
        return true;
      }
      levels.removeLast();
      if (levels.isEmpty()) {
        return false;
      }
      advance(innermost());
    }
  }

  /** Two words as one key. An odd factor loses nothing, and keeps near addresses from colliding. */
  private static long spread(int expected, int actual) {
    long oddFactor = 0x9e3779b97f4a7c15L;
    return ((long) expected << Integer.SIZE | Integer.toUnsignedLong(actual)) * oddFactor;
  }

  private void descend(Level level) {
    int expected = heap.car(level.expected);
    int actual = heap.car(level.actual);
    if (expected == actual) {
      advance(level);
    } else {
      levels.add(new Level(expected, actual));
    }
  }

  private void advance(Level level) {
    level.expected = heap.cdr(level.expected);
    level.actual = heap.cdr(level.actual);
    level.index++;
  }

  private Level innermost() {
    return levels.getLast();
  }

  /** The two values in brief and, unless that says it all, the parts that differ. */
  List<String> describe() {
    List<String> lines = new ArrayList<>();
    addPair(lines, "", Shown.brief(vm, wholeExpected), Shown.brief(vm, wholeActual));
    List<String> steps = steps();
    int expected = innermost().expected;
    int actual = innermost().actual;
    if (heap.isString(expected) && heap.isString(actual)) {
      describeStrings(lines, steps, Boxes.bytes(heap, expected), Boxes.bytes(heap, actual));
    } else if (heap.isVector(expected) && heap.isVector(actual)) {
      describeVectors(lines, steps, expected, actual);
    } else {
      describeParts(lines, steps, expected, actual);
    }
    return lines;
  }

  /** The accessors that lead to the difference, each without its last argument. */
  private List<String> steps() {
    List<String> steps = new ArrayList<>();
    for (Level level : levels.subList(0, levels.size() - 1)) {
      steps.add("nth " + level.index);
    }
    if (innermost().index > 0) {
      steps.add("nthcdr " + innermost().index);
    }
    return steps;
  }

  /** A form that reaches the place from the value, which it calls {@code it}. */
  private static String path(List<String> steps) {
    String path = "it";
    int omitted = steps.size() - 2 * END_STEPS;
    for (int i = 0; i < steps.size(); i++) {
      if (omitted < 2 || i < END_STEPS || i >= END_STEPS + omitted) {
        path = "(" + steps.get(i) + " " + path + ")";
      } else if (i == END_STEPS) {
        path = "(... " + omitted + " more steps ... " + path + ")";
      }
    }
    return path;
  }

  private void describeParts(List<String> lines, List<String> steps, int expected, int actual) {
    if (!steps.isEmpty()) {
      boolean isTail = innermost().index > 0;
      String length =
          isTail && actual == Word.NIL && heap.isCons(expected)
              ? ", where the list ends too soon"
              : isTail && expected == Word.NIL && heap.isCons(actual)
                  ? ", where the list should end"
                  : "";
      lines.add("first difference at " + path(steps) + length + ":");
      addPair(lines, "  ", Shown.brief(vm, expected), Shown.brief(vm, actual));
    }
    explainLikeness(lines, expected, actual, "they print alike, but are not equal");
  }

  private void describeVectors(List<String> lines, List<String> steps, int expected, int actual) {
    int expectedLength = heap.vectorLength(expected);
    int actualLength = heap.vectorLength(actual);
    int index = 0;
    while (index < Math.min(expectedLength, actualLength)
        && heap.element(expected, index) == heap.element(actual, index)) {
      index++;
    }
    if (index == Math.min(expectedLength, actualLength)) {
      lines.add("first difference at (vector-length " + path(steps) + "):");
      addPair(lines, "  ", Integer.toString(expectedLength), Integer.toString(actualLength));
      return;
    }
    int expectedElement = heap.element(expected, index);
    int actualElement = heap.element(actual, index);
    lines.add("first difference at (vref " + path(steps) + " " + index + "):");
    addPair(lines, "  ", Shown.brief(vm, expectedElement), Shown.brief(vm, actualElement));
    explainLikeness(
        lines, expectedElement, actualElement, "vectors are equal only if their elements are eq");
  }

  /** Where the brief texts show no difference, shows more, or else says why. */
  private void explainLikeness(List<String> lines, int expected, int actual, String why) {
    if (!Shown.brief(vm, expected).equals(Shown.brief(vm, actual))) {
      return;
    }
    byte[] expectedText = Shown.whole(vm, expected).getBytes(UTF_8);
    byte[] actualText = Shown.whole(vm, actual).getBytes(UTF_8);
    int index = Arrays.mismatch(expectedText, actualText);
    if (index < 0) {
      lines.add(why);
    } else {
      lines.add("their printed forms first differ at byte " + index + ":");
      addPair(lines, "  ", excerpt(expectedText, index), excerpt(actualText, index));
    }
  }

  private void describeStrings(
      List<String> lines, List<String> steps, byte[] expected, byte[] actual) {
    int index = Arrays.mismatch(expected, actual);
    int line = 1;
    for (int i = 0; i < index; i++) {
      line += expected[i] == '\n' ? 1 : 0;
    }
    String where = line == 1 ? "" : ", on line " + line + " of the string";
    String heading = "first difference at (sref " + path(steps) + " " + index + ")" + where;
    String expectedPart = '"' + excerpt(expected, index) + '"';
    String actualPart = '"' + excerpt(actual, index) + '"';
    if (expectedPart.equals(Shown.brief(vm, wholeExpected))
        && actualPart.equals(Shown.brief(vm, wholeActual))) {
      lines.add(heading);
    } else {
      lines.add(heading + ":");
      addPair(lines, "  ", expectedPart, actualPart);
    }
  }

  /** The whole characters around an index. */
  private static String excerpt(byte[] text, int index) {
    int from = characterStart(text, Math.max(0, index - CONTEXT_BYTES));
    int to = characterStart(text, Math.min(text.length, index + CONTEXT_BYTES));
    String middle = Shown.visible(Arrays.copyOfRange(text, from, to));
    return (from > 0 ? "..." : "") + middle + (to < text.length ? "..." : "");
  }

  private static int characterStart(byte[] text, int index) {
    int longestCharacter = 4;
    int start = index;
    while (start > Math.max(0, index - longestCharacter + 1)
        && start < text.length
        && (text[start] & CONTINUATION_MASK) == CONTINUATION) {
      start--;
    }
    return start;
  }

  private static void addPair(List<String> lines, String indent, String expected, String actual) {
    lines.add(indent + "expected: " + expected);
    lines.add(indent + "actual:   " + actual);
  }
}
