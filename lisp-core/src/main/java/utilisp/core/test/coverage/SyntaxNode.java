package utilisp.core.test.coverage;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.Span;

/** An object as it was read, which outlives the object itself. */
final class SyntaxNode {
  final Span span;

  /** Its place among all the nodes of one Lisp, by which Lisp code can name it. */
  final int number;

  /** The name of its car, if it is a list that starts with a symbol. */
  final @Nullable String head;

  /** Whether it was written in parentheses; {@code 'x} was not, though it is read as a list. */
  final boolean isList;

  /** A list's elements, or what a read macro has read. */
  final List<SyntaxNode> parts;

  /**
   * The body of the function or macro that it defines, if that has only leaves; else empty. No form
   * there shows that it has run, so the first leaf counts the calls.
   */
  final List<SyntaxNode> leafBody;

  /** The times that it has been evaluated, as far as that can be seen. */
  long count;

  /** Whether it is a leaf that the interpreter would evaluate unseen, but for a counter. */
  boolean needsCounter;

  /** Whether that holds for one of its own operands or clauses. */
  boolean holdsCounters;

  SyntaxNode(Span span, int number, @Nullable String head, boolean isList, List<SyntaxNode> parts) {
    this.span = span;
    this.number = number;
    this.head = head;
    this.isList = isList;
    this.parts = parts;
    List<SyntaxNode> body = parts.subList(Math.min(bodyIndex(head), parts.size()), parts.size());
    this.leafBody =
        !body.isEmpty() && body.stream().allMatch(SyntaxNode::isLeaf) ? body : List.of();
  }

  private static int bodyIndex(@Nullable String head) {
    return switch (String.valueOf(head)) {
      case "lambda" -> 2;
      case "defun", "macro", "defmacro" -> 3;
      default -> Integer.MAX_VALUE;
    };
  }

  boolean isQuotation() {
    return "quote".equals(head) || "function".equals(head);
  }

  /** Whether evaluating it as a form evaluates no other that has a count of its own. */
  boolean isLeaf() {
    return !isList || parts.isEmpty() || isQuotation();
  }
}
