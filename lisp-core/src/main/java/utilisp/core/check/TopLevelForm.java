package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.ReadListener;
import utilisp.core.source.Span;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Where a form at the top of a file stands, and each of the atoms in it. */
final class TopLevelForm {
  private static final class Atom {
    final String name;
    final Span span;
    @Nullable Span parent;

    Atom(String name, Span span) {
      this.name = name;
      this.span = span;
    }
  }

  /** Hears a form being read. */
  static final class Recorder implements ReadListener {
    private final Heap heap;
    private final List<Atom> atoms = new ArrayList<>();

    /** The atoms of the lists that are still open. */
    private final Deque<Atom> orphans = new ArrayDeque<>();

    Recorder(Heap heap) {
      this.heap = heap;
    }

    @Override
    public void objectRead(int object, Span span) {
      if (heap.isCons(object)) {
        while (!orphans.isEmpty() && span.contains(orphans.peek().span)) {
          orphans.pop().parent = span;
        }
      } else if (heap.isSymbol(object) || Word.isFixnum(object)) {
        String name =
            Word.isFixnum(object)
                ? Integer.toString(Word.fixnumValue(object))
                : Boxes.text(heap, heap.name(object));
        Atom atom = new Atom(name, span);
        atoms.add(atom);
        orphans.push(atom);
      }
    }

    TopLevelForm finish(Span span) {
      return new TopLevelForm(span, atoms);
    }
  }

  final Span span;

  /** In the order of the text. */
  private final List<Atom> atoms;

  private TopLevelForm(Span span, List<Atom> atoms) {
    this.span = span;
    this.atoms = atoms;
  }

  /** Where a list has an atom: as an element if it can be, else at any depth; or null. */
  @Nullable Span find(String name, Span list, boolean asHead) {
    Span deeper = null;
    for (Atom atom : atoms) {
      if (atom.name.equals(name) && list.contains(atom.span)) {
        boolean isHead = atom.span.line() == list.line() && atom.span.column() == list.column() + 1;
        if (list.equals(atom.parent) && isHead == asHead) {
          return atom.span;
        }
        deeper = deeper == null ? atom.span : deeper;
      }
    }
    return deeper;
  }
}
