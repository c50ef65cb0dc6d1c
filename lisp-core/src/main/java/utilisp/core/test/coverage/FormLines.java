package utilisp.core.test.coverage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Finds the forms in the text of a file, and gives each line the count of the busiest form that
 * begins on it. That is done after the run, when it is known which operators are macros.
 */
final class FormLines {
  enum OperatorKind {
    UNDEFINED,
    FUNCTION,
    /** A special form or a macro. */
    SYNTAX
  }

  /** The entries are those of the form around the node, unless it is in a branch or a body. */
  private record Piece(SyntaxNode node, TextRole role, long entries) {}

  /** Stands for the count of a leaf that nothing tells. */
  private static final long UNKNOWN_COUNT = -1;

  private final Function<String, OperatorKind> operators;
  private final Map<Integer, Long> lines = new HashMap<>();

  /** A list, since text may be nested more deeply than Java can recurse. */
  private final Deque<Piece> waiting = new ArrayDeque<>();

  FormLines(Function<String, OperatorKind> operators) {
    this.operators = operators;
  }

  Map<Integer, Long> of(List<SyntaxNode> topLevelForms) {
    for (SyntaxNode form : topLevelForms) {
      note(form, 1);
      waiting.add(new Piece(form, TextRole.FORM, 1));
    }
    while (!waiting.isEmpty()) {
      visit(waiting.pop());
    }
    return lines;
  }

  private void visit(Piece piece) {
    SyntaxNode node = piece.node();
    boolean mayBeCode = piece.role() != TextRole.DATA;
    if (node.isQuotation() && mayBeCode && !node.parts.isEmpty()) {
      SyntaxNode quoted = node.parts.getLast();
      waiting.push(
          new Piece(quoted, isLambda(quoted) ? TextRole.FORM : TextRole.DATA, UNKNOWN_COUNT));
    } else if (isLambda(node) && mayBeCode) {
      noteLeafBody(node);
      visitParts(node, UNKNOWN_COUNT, index -> TextRole.inSyntax("lambda", index));
    } else if (!node.isLeaf() && isForm(node, piece.role())) {
      long count = countOf(node);
      note(node, count);
      boolean isSyntax = kindOf(node) == OperatorKind.SYNTAX;
      if (isSyntax) {
        noteLeafBody(node);
      }
      visitParts(
          node,
          isSyntax && TextRole.defers(node.head) ? UNKNOWN_COUNT : count,
          index ->
              isSyntax
                  ? TextRole.inSyntax(String.valueOf(node.head), index)
                  : index == 0 ? TextRole.UNKNOWN : TextRole.FORM);
    } else {
      TextRole role = node.isList ? piece.role() : TextRole.DATA;
      visitParts(node, piece.entries(), role::ofElement);
    }
  }

  private void noteLeafBody(SyntaxNode definer) {
    definer.leafBody.forEach(leaf -> note(leaf, definer.leafBody.get(0).count));
  }

  private boolean isForm(SyntaxNode list, TextRole role) {
    return list.count > 0
        || role == TextRole.FORM
        || role == TextRole.STATEMENT
        || (role == TextRole.UNKNOWN && kindOf(list) != OperatorKind.UNDEFINED);
  }

  private OperatorKind kindOf(SyntaxNode list) {
    return list.head == null ? OperatorKind.UNDEFINED : operators.apply(list.head);
  }

  private static boolean isLambda(SyntaxNode node) {
    return node.isList && "lambda".equals(node.head);
  }

  /** A form that a macro has taken apart is never evaluated itself, but its operands are. */
  private static long countOf(SyntaxNode form) {
    return form.count > 0
        ? form.count
        : form.parts.stream().mapToLong(part -> part.count).max().orElse(0);
  }

  /**
   * A leaf without a counter runs as often as the form before it, or else the form around it, or
   * else the form after it.
   */
  private void visitParts(SyntaxNode list, long entries, IntFunction<TextRole> roles) {
    long count = entries;
    List<SyntaxNode> uncounted = new ArrayList<>();
    for (int i = 0; i < list.parts.size(); i++) {
      SyntaxNode part = list.parts.get(i);
      TextRole role = roles.apply(i);
      waiting.push(new Piece(part, role, TextRole.branches(list.head) ? UNKNOWN_COUNT : entries));
      if (role != TextRole.FORM) {
        continue;
      }
      // A program's own function named "if" gets no counters.
      boolean hasCounter =
          part.needsCounter && !(list.holdsCounters && kindOf(list) != OperatorKind.SYNTAX);
      if (hasCounter || !part.isLeaf()) {
        count = countOf(part);
      }
      uncounted.add(part);
      if (count != UNKNOWN_COUNT) {
        for (SyntaxNode form : uncounted) {
          note(form, count);
        }
        uncounted.clear();
      }
    }
  }

  private void note(SyntaxNode form, long count) {
    lines.merge(form.span.line(), count, Math::max);
  }
}
