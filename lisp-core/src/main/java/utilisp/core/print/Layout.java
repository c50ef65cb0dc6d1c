package utilisp.core.print;

import utilisp.core.print.Group.Context;
import utilisp.core.stream.ByteSink;
import utilisp.core.stream.Bytes;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;

/**
 * Breaks a value into indented lines. Whatever fits the rest of the line goes on it. Each decision
 * looks at one line's worth of text and indentation is capped, so the time is linear.
 */
final class Layout {
  private static final int BODY_INDENT = 2;

  /** Arguments line up after an operator whose name is no longer than this. */
  private static final int LONGEST_HANGING_NAME = 12;

  private static final int NO_BODY = -1;

  private final Walk walk;
  private final Heap heap;
  private final ByteSink out;
  private final int width;
  private final boolean dense;

  /** Whether the last item that was written took more than one line. */
  private boolean broke;

  /** With {@code dense}, lists share a line as atoms do. */
  Layout(Walk walk, ByteSink out, int width, boolean dense) {
    this.walk = walk;
    this.heap = walk.vm.heap;
    this.out = out;
    this.width = width;
    this.dense = dense;
  }

  void write(int x, Context context) {
    write(x, context, 1, 0);
  }

  /** So many closing parentheses will follow. */
  private void write(int x, Context context, int depth, int closers) {
    if (walk.fits(x, context, depth, room(closers))) {
      walk.writeFlat(x, context, depth, out);
      broke = false;
      return;
    }
    Walk.Visit visit = walk.visit(x, context, depth);
    Bytes text = new Bytes(walk.vm, out.room());
    if (visit == null) {
      walk.writeAtom(x, text);
    } else {
      text.write(visit.group.open);
    }
    writeToken(text);
    if (visit != null) {
      writeItems(visit, closers + visit.group.close.length());
      text.clear();
      text.write(visit.group.close);
      writeToken(text);
      visit.end();
    }
    broke = true;
  }

  private void writeItems(Walk.Visit visit, int closers) {
    Group group = visit.group;
    int start = out.column();
    int indent = start;
    int headItems = 1;
    boolean afterAtom = false;
    while (out.room() >= 0 && visit.next()) {
      int following = visit.cut || !group.hasElement() ? closers : 0;
      Bytes label = new Bytes(walk.vm);
      visit.writeLabel(label);
      boolean atom = visit.cut || (!heap.isCons(group.item) && group.key == Group.NO_KEY);
      if (visit.number > 1) {
        boolean mayShare = !broke && (dense || (atom && afterAtom));
        int room = room(following) - 1 - label.length();
        boolean shares =
            (visit.number <= headItems && room > width / 4) || (mayShare && fitsItem(visit, room));
        separate(shares, indent);
      }
      writeToken(label);
      if (!visit.cut) {
        write(group.item, group.context, visit.depth, following);
      }
      if (visit.number == 1 && atom && !visit.cut && isOperator(group)) {
        int beforeBody = argumentsBeforeBody(group.item);
        boolean hangs = beforeBody == NO_BODY && out.column() - start <= LONGEST_HANGING_NAME;
        headItems = 1 + (hangs ? 1 : Math.max(0, beforeBody));
        indent = hangs ? out.column() + 1 : start - 1 + BODY_INDENT;
      }
      afterAtom = atom;
    }
  }

  private boolean fitsItem(Walk.Visit visit, int room) {
    return visit.cut
        ? room >= 0
        : walk.fits(visit.group.item, visit.group.context, visit.depth, room);
  }

  private boolean isOperator(Group group) {
    return group.open.equals("(") && group.context != Context.TEMPLATE && heap.isSymbol(group.item);
  }

  private int argumentsBeforeBody(int operator) {
    if (Boxes.length(heap, heap.name(operator)) > 2 * LONGEST_HANGING_NAME) {
      return NO_BODY;
    }
    return switch (Boxes.text(heap, heap.name(operator))) {
      case "defun", "defmacro", "macro" -> 2;
      case "lambda", "let", "lets", "prog", "do", "do*", "dos", "selectq", "match", "catch" -> 1;
      case "progn", "loop", "unwind-protect" -> 0;
      default -> NO_BODY;
    };
  }

  /** The bytes left on this line for an item. Too many closers go on lines of their own. */
  private int room(int closers) {
    return width - out.column() - Math.min(closers, width / 4);
  }

  private void separate(boolean sameLine, int indent) {
    if (sameLine) {
      out.write(' ');
    } else {
      newLine(indent);
    }
  }

  /** Writes text that cannot be broken, further left on a new line if only that makes it fit. */
  private void writeToken(Bytes text) {
    if (text.length() > 0 && text.length() <= width && out.column() + text.length() > width) {
      newLine(width - text.length());
    }
    out.write(text.toArray());
    if (text.room() < 0) {
      out.overflow();
    }
  }

  private void newLine(int indent) {
    out.write('\n');
    out.tab(Math.min(indent, width - width / 3));
  }
}
