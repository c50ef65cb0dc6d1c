package utilisp.core.source;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Finds a variable in the text of the form around it. A symbol is shared by all its uses, so the
 * source map cannot hold those; but the nth use in the form is the nth such token in its text.
 */
final class Occurrences {
  private static final String DELIMITERS = " \t\n\r\f()'`,@\";";

  /** A bound on the search of a form that has been made circular. */
  private static final int MOST_CONSES = 100_000;

  private Occurrences() {}

  /**
   * The span of the symbol in {@code cursor}, or if the form has no such cons, of its least deeply
   * nested use as an argument. It is the form's own span if the text does not show the symbol.
   */
  static Span find(Heap heap, int form, Span span, int symbol, int cursor) {
    List<Span> tokens = tokens(span, Boxes.bytes(heap, heap.name(symbol)));
    int use = use(heap, form, symbol, cursor);
    return use >= 0 && use < tokens.size() ? tokens.get(use) : span;
  }

  private static int use(Heap heap, int form, int symbol, int cursor) {
    int uses = 0;
    int best = -1;
    int bestDepth = Integer.MAX_VALUE;
    Deque<Integer> outer = new ArrayDeque<>();
    int rest = form;
    for (int left = MOST_CONSES; left > 0 && (heap.isCons(rest) || !outer.isEmpty()); left--) {
      if (!heap.isCons(rest)) {
        rest = outer.pop();
      } else if (heap.isCons(heap.car(rest))) {
        outer.push(heap.cdr(rest));
        rest = heap.car(rest);
      } else if (rest == cursor && cursor != Word.NIL) {
        return uses;
      } else {
        if (heap.car(rest) == symbol) {
          if (rest != form && outer.size() < bestDepth) {
            best = uses;
            bestDepth = outer.size();
          }
          uses++;
        }
        rest = heap.cdr(rest);
      }
    }
    return best;
  }

  private static List<Span> tokens(Span span, byte[] name) {
    SourceText text = span.text();
    byte[] bytes = text.bytes();
    int end = text.offset(span.endLine(), span.endColumn());
    List<Span> tokens = new ArrayList<>();
    for (int at = text.offset(span.line(), span.column()); at < end; ) {
      int start = at++;
      if (bytes[start] == '"' || bytes[start] == ';') {
        byte closer = (byte) (bytes[start] == '"' ? '"' : '\n');
        while (at < end && bytes[at] != closer) {
          at++;
        }
        at++;
      } else if (DELIMITERS.indexOf(bytes[start]) < 0) {
        while (at < end && DELIMITERS.indexOf(bytes[at]) < 0) {
          at++;
        }
        if (Arrays.equals(bytes, start, at, name, 0, name.length)) {
          tokens.add(text.spanAt(start, at));
        }
      }
    }
    return tokens;
  }
}
