package utilisp.core.load;

import java.io.IOException;
import java.util.Arrays;

/**
 * Takes out of UTF-8 source text what editors and operating systems have put in: other line ends,
 * byte-order marks, and the end mark of DOS. It follows the standard syntax just far enough to
 * leave alone a lone carriage return or a zero byte that the author has quoted.
 */
final class Tidier {
  private enum State {
    CODE,
    ESCAPED,
    STRING,
    COMMENT;

    State after(int code) {
      return switch (this) {
        case CODE -> code == '/' ? ESCAPED : code == '"' ? STRING : code == ';' ? COMMENT : CODE;
        case ESCAPED -> CODE;
        case STRING -> code == '"' ? CODE : STRING;
        case COMMENT -> code == '\n' ? CODE : COMMENT;
      };
    }
  }

  private static final int DOS_END_MARK = 0x1a;
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};

  private Tidier() {}

  /** Works in place. {@code sound} says that all of the text could be decoded. */
  static byte[] tidy(byte[] text, boolean sound) throws IOException {
    int end = text.length;
    while (end > 0 && text[end - 1] == DOS_END_MARK) {
      end--;
    }
    boolean hasNewlines = false;
    for (int i = 0; i < end && !hasNewlines; i++) {
      hasNewlines = text[i] == '\n';
    }
    State state = State.CODE;
    int length = 0;
    int next = 0;
    while (next < end) {
      if (state == State.CODE && hasMarkAt(text, next)) {
        next += BYTE_ORDER_MARK.length;
        continue;
      }
      byte code = text[next++];
      boolean quoted = state == State.STRING || state == State.ESCAPED;
      if (code == 0 && (state == State.CODE || !sound)) {
        throw new IOException("a binary file, not Lisp source");
      }
      if (code == '\r' && next < end && text[next] == '\n') {
        code = text[next++];
      } else if (code == '\r' && !(quoted && hasNewlines)) {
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
