package utilisp.core.load;

import java.util.Arrays;
import utilisp.core.stream.LexicalState;

/**
 * Takes out of UTF-8 source text what editors and operating systems have put in: other line ends,
 * byte-order marks, and the end mark of DOS. A lone carriage return that the author has quoted
 * stays.
 */
final class Tidier {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};

  private Tidier() {}

  /** {@code sound} says that all of the text could be decoded. */
  static boolean isBinary(byte[] text, boolean sound) {
    int firstZero = 0;
    while (firstZero < text.length && text[firstZero] != 0) {
      firstZero++;
    }
    if (firstZero == text.length || !sound) {
      return firstZero < text.length;
    }
    LexicalState state = LexicalState.CODE;
    for (byte code : text) {
      if (code == 0 && state == LexicalState.CODE) {
        return true;
      }
      state = state.after(code == '\r' ? '\n' : code);
    }
    return false;
  }

  /** Works in place. With {@code verbatimStrings}, every byte that is quoted stays. */
  static byte[] tidy(byte[] text, boolean verbatimStrings) {
    int end = text.length;
    while (end > 0 && text[end - 1] == LexicalState.DOS_END_MARK) {
      end--;
    }
    boolean hasNewlines = false;
    for (int i = 0; i < end && !hasNewlines; i++) {
      hasNewlines = text[i] == '\n';
    }
    LexicalState state = LexicalState.CODE;
    int length = 0;
    int next = 0;
    while (next < end) {
      if (state == LexicalState.CODE && hasMarkAt(text, next)) {
        next += BYTE_ORDER_MARK.length;
        continue;
      }
      byte code = text[next++];
      boolean isReturn = code == '\r' && !(verbatimStrings && state.isQuoted());
      if (isReturn && next < end && text[next] == '\n') {
        code = text[next++];
      } else if (isReturn && !(state.isQuoted() && hasNewlines)) {
        code = '\n';
      }
      text[length++] = code;
      state = state.after(code);
    }
    return length == text.length ? text : Arrays.copyOf(text, length);
  }

  private static boolean hasMarkAt(byte[] text, int at) {
    int end = Math.min(text.length, at + BYTE_ORDER_MARK.length);
    return text[at] == BYTE_ORDER_MARK[0]
        && Arrays.equals(text, at, end, BYTE_ORDER_MARK, 0, BYTE_ORDER_MARK.length);
  }
}
