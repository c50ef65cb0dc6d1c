package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/**
 * Judges by indentation where a parenthesis is missing or surplus.
 *
 * <p>A line contradicts the parentheses if it starts at or left of the opener of its list, or right
 * of the opener of a list that the line before has closed. The likely mistake is just before one of
 * those lines: the one whose repair leaves the fewest. The text has one character for each byte.
 */
final class Parentheses {
  /**
   * A guess at an unclosed form, in offsets of the text.
   *
   * @param offset the character after which a closer belongs, or the quote of an unclosed string
   * @param opener the parenthesis that is left open
   * @param end the end of the form's last token
   * @param text the form with all its lists closed
   */
  record Mending(int offset, int opener, int end, boolean isString, String text) {}

  /** A line that contradicts, by its first token, and the opener of the list that it is in. */
  private record Contradiction(int token, int opener, boolean tooDeep) {}

  /** So many closers added just before the token of a contradiction, or removed if negative. */
  private record Repair(int token, int opener, int closers) {}

  private static final int TAB_COLUMNS = 8;
  private static final int MOST_REPAIRS_TRIED = 50;
  private static final int MOST_CLOSERS_ADDED = 5;
  private static final Repair NO_REPAIR = new Repair(-1, -1, 0);

  private final String text;

  /** Those of the first form, or up to the next parenthesis at the left margin within it. */
  private final List<Token> tokens = new ArrayList<>();

  private final int[] columns;
  private final BitSet startsLine = new BitSet();
  private final @Nullable Token intruder;

  Parentheses(LispText lispText) {
    text = lispText.text;
    Token atMargin = null;
    for (Token token : lispText.tokens) {
      if (token.type == Token.Type.OPEN
          && token.parent != null
          && text.charAt(token.start - 1) == '\n') {
        atMargin = token;
        break;
      }
      if (token.type != Token.Type.COMMENT) {
        tokens.add(token);
      }
    }
    intruder = atMargin;
    columns = new int[tokens.size()];
    measure();
  }

  private void measure() {
    int column = 0;
    int at = 0;
    for (int i = 0; i < tokens.size(); i++) {
      int gap = i == 0 ? 0 : tokens.get(i - 1).end;
      for (; at < tokens.get(i).start; at++) {
        char code = text.charAt(at);
        column = code == '\n' ? 0 : column + width(code, column);
        if (code == '\n' && at >= gap) {
          startsLine.set(i);
        }
      }
      columns[i] = column;
    }
  }

  /** A character of three bytes or more is taken to be wide, as kanji and kana are. */
  private static int width(char code, int column) {
    if (code == '\t') {
      return TAB_COLUMNS - column % TAB_COLUMNS;
    }
    return code < 0x80 ? 1 : code < 0xc0 ? 0 : code < 0xe0 ? 1 : 2;
  }

  /** Whether the first form has a list or a string that does not end. */
  boolean isUnclosed() {
    for (Token token : tokens) {
      if (token.type != Token.Type.PREFIX) {
        return token.type == Token.Type.OPEN
            ? token.closer == null
            : token.type == Token.Type.STRING && token.unfinished;
      }
    }
    return false;
  }

  /** Whether a line at the left margin starts a definition within the first form. */
  boolean runsIntoDefinition() {
    return intruder != null
        && (text.startsWith("(def", intruder.start) || text.startsWith("(macro", intruder.start));
  }

  Mending mendUnclosed() {
    int end = tokens.getLast().end;
    Token string = unclosedString();
    if (string != null) {
      return new Mending(
          string.start, string.start, end, true, closed(text.substring(0, string.start)));
    }
    Repair best = bestRepair(1, Math.min(unclosedLists(), MOST_CLOSERS_ADDED));
    int after = best == null ? end : tokens.get(best.token() - 1).end;
    int opener = best == null ? innermostOpenAtEnd() : tokens.get(best.opener()).start;
    String closers = ")".repeat(best == null ? 1 : best.closers());
    String mended = text.substring(0, after) + closers + text.substring(after, end);
    return new Mending(after - 1, opener, end, false, closed(mended));
  }

  /** At least 1. */
  private int unclosedLists() {
    int open = 0;
    for (Token token : tokens) {
      open += token.type == Token.Type.OPEN ? 1 : token.type == Token.Type.CLOSE ? -1 : 0;
    }
    return Math.max(1, open);
  }

  private String closed(String form) {
    return form + " nil" + ")".repeat(tokens.size());
  }

  private int innermostOpenAtEnd() {
    Token last = tokens.getLast();
    Token inner = last.type == Token.Type.CLOSE && last.parent != null ? last.parent : last;
    Token open = last.type == Token.Type.OPEN ? last : inner.parent;
    return open == null ? 0 : open.start;
  }

  /** A missing quote turns the text after it inside out, so the first long string is to blame. */
  private @Nullable Token unclosedString() {
    Token firstLong = null;
    for (Token token : tokens) {
      if (token.type == Token.Type.STRING) {
        String content = text.substring(token.start, token.end);
        firstLong = firstLong == null && content.contains("\n") ? token : firstLong;
        if (token.unfinished || (content.contains("\n(") && content.contains(")\n"))) {
          return firstLong == null ? token : firstLong;
        }
      }
    }
    return null;
  }

  /**
   * For text that ends in a closer too many: the offset of the closer that is most likely wrong.
   */
  int likelySurplus() {
    Repair best = intruder == null ? bestRepair(-1, -1) : null;
    return best == null ? text.length() - 1 : tokens.get(best.token() - 1).start;
  }

  /** Of those in one place, with a number of closers in this range, which lies on one side of 0. */
  private @Nullable Repair bestRepair(int leastClosers, int mostClosers) {
    List<Contradiction> all = contradictions(NO_REPAIR);
    Repair best = null;
    int fewest = all.size();
    for (Contradiction candidate : all.subList(0, Math.min(all.size(), MOST_REPAIRS_TRIED))) {
      if (candidate.tooDeep() != (leastClosers > 0)) {
        continue;
      }
      for (int closers = leastClosers; closers <= mostClosers; closers++) {
        Repair repair = new Repair(candidate.token(), candidate.opener(), closers);
        int left = contradictions(repair).size();
        if (left < fewest) {
          fewest = left;
          best = repair;
        }
      }
    }
    return best;
  }

  /** Those that remain after a repair. */
  private List<Contradiction> contradictions(Repair repair) {
    List<Contradiction> found = new ArrayList<>();
    Deque<Integer> open = new ArrayDeque<>();
    Integer closed = null;
    for (int i = 0; i < tokens.size(); i++) {
      Token.Type type = tokens.get(i).type;
      for (int n = 0; i == repair.token() && n < repair.closers(); n++) {
        closed = open.poll();
      }
      if (startsLine.get(i) && type != Token.Type.CLOSE) {
        if (!open.isEmpty() && columns[i] <= columns[open.peek()]) {
          found.add(new Contradiction(i, open.peek(), true));
        } else if (closed != null && columns[i] > columns[closed]) {
          found.add(new Contradiction(i, closed, false));
        }
      }
      boolean removed = repair.token() + repair.closers() <= i && i < repair.token();
      closed = type == Token.Type.CLOSE && !removed ? open.poll() : null;
      if (type == Token.Type.OPEN) {
        open.push(i);
      }
    }
    return found;
  }
}
