package utilisp.core.compile.run;

import java.util.Arrays;
import utilisp.core.compile.ir.Step;
import utilisp.gc.Word;

/**
 * A stack of {@link Step}s with their words, the outermost on top. It is one array, since after an
 * overflow there are millions, and every collection of the JVM must then scan a very deep stack.
 */
final class CapturedSteps {
  /** A step's words are followed by their count and its kind, as fixnums. */
  private static final int TRAILER_WORDS = 2;

  private static final int FIRST_WORDS = 64;
  private static final Step.Kind[] KINDS = Step.Kind.values();

  int[] words = new int[FIRST_WORDS];
  int size;

  void add(int word) {
    if (size == words.length) {
      words = Arrays.copyOf(words, 2 * size);
    }
    words[size++] = word;
  }

  /** Makes a step of the latest words. */
  void endStep(Step.Kind kind, int count) {
    add(Word.fixnum(count));
    add(Word.fixnum(kind.ordinal()));
  }

  Step.Kind topKind() {
    return kindEndingAt(size);
  }

  /** Takes the top step off, and returns its words. */
  int[] pop() {
    int end = size - TRAILER_WORDS;
    size = startOf(size);
    return Arrays.copyOfRange(words, size, end);
  }

  /** How many steps from the top are bindings, up to a limit. */
  int bindingsOnTop(int most) {
    int count = 0;
    for (int end = size;
        count < most && kindEndingAt(end) == Step.Kind.BINDING;
        end = startOf(end)) {
      count++;
    }
    return count;
  }

  private Step.Kind kindEndingAt(int end) {
    return KINDS[Word.fixnumValue(words[end - 1])];
  }

  private int startOf(int end) {
    return end - TRAILER_WORDS - Word.fixnumValue(words[end - TRAILER_WORDS]);
  }
}
