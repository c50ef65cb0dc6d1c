package utilisp.core.print;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Group.Context;
import utilisp.core.stream.ByteSink;
import utilisp.core.stream.Bytes;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;

/**
 * One pass over a value, within limits, without hooks. It allocates nothing in the heap, so an
 * address identifies an object throughout.
 *
 * <p>An object that is met inside itself is written as {@code O#{...}}. One that has proved to be
 * on a cycle is not written again either, or a dense graph would take exponential time. Lists are
 * left to the limits, as the language has it.
 */
final class Walk {
  /** Text for Java may not overflow the stack, so it goes no deeper than this. */
  private static final int DEEPEST_BOUNDED = 1000;

  final Vm vm;

  private final Heap heap;
  private final Style style;
  private final Limits limits;
  private final Atoms atoms;
  private final Notation notation;

  /** The objects not to be written again, and the order in which they were met. */
  private final Set<Integer> shown = new HashSet<>();

  private final List<Integer> shownInOrder = new ArrayList<>();
  private int repeats;
  private int nesting;

  Walk(Vm vm, Style style, Limits limits) {
    this.vm = vm;
    this.heap = vm.heap;
    this.style = style;
    this.limits = limits;
    this.atoms = new Atoms(vm);
    this.notation = new Notation(vm, style);
  }

  /** A group that is being written. */
  final class Visit {
    final Group group;

    /** The depth of the items. */
    final int depth;

    /** The number of the present item, from 1. */
    long number;

    /** Whether the present item stands for all the rest, as {@code ???}. */
    boolean cut;

    private final int shownBefore = shownInOrder.size();
    private final int repeatsBefore = repeats;

    private Visit(Group group, int depth) {
      this.group = group;
      this.depth = group.isPrefix() ? depth : depth + 1;
      nesting++;
    }

    boolean next() {
      if (cut || !group.next()) {
        return false;
      }
      if (!limits.isBounded()) {
        vm.safePoints.checkInterrupt();
      }
      // Unlike the other printers, prind shows a list of exactly the limit's length in full.
      cut =
          limits.cutsElement(++number)
              && !group.isTail
              && !group.isPrefix()
              && (!style.isPretty() || group.hasElement());
      return true;
    }

    /** Writes what goes before the present item, or in its place. */
    void writeLabel(ByteSink out) {
      if (cut) {
        out.write("???");
      } else if (group.isTail) {
        out.write(". ");
      } else if (group.key != Group.NO_KEY) {
        writeAtom(group.key, out);
        out.write(": ");
      }
    }

    void end() {
      nesting--;
      if (repeats == repeatsBefore || shownBefore == 0) {
        forgetFrom(shownBefore);
      }
    }
  }

  /** Starts on a value whose outermost list is at this depth; null if it is an atom. */
  @Nullable Visit visit(int x, Context context, int depth) {
    Group group = notation.groupOf(x, context);
    if (group == null) {
      return null;
    }
    boolean bounded = limits.isBounded();
    if (!bounded) {
      vm.checkDepth(nesting);
    }
    if ((limits.cutsLevel(depth) && !group.isPrefix()) || (bounded && nesting > DEEPEST_BOUNDED)) {
      return new Visit(Group.text("?"), depth);
    }
    boolean watched = !heap.isCons(x) && !heap.isVector(x) && !group.isPrefix();
    if (watched && !shown.add(x)) {
      repeats++;
      return new Visit(Group.text(group.open + "..." + group.close), depth);
    }
    Visit visit = new Visit(group, depth);
    if (watched) {
      shownInOrder.add(x);
    }
    return visit;
  }

  void writeAtom(int x, ByteSink out) {
    Kind kind = heap.kindOf(x);
    if (!limits.isBounded()) {
      atoms.checkVariables(kind, style != Style.PLAIN);
    }
    atoms.write(x, kind, style, out);
  }

  /** Writes a value on one line. */
  void writeFlat(int x, Context context, int depth, ByteSink out) {
    Visit visit = visit(x, context, depth);
    if (visit == null) {
      writeAtom(x, out);
      return;
    }
    out.write(visit.group.open);
    while (out.room() >= 0 && visit.next()) {
      if (visit.number > 1) {
        out.write(' ');
      }
      visit.writeLabel(out);
      if (!visit.cut) {
        writeFlat(visit.group.item, visit.group.context, visit.depth, out);
      }
    }
    out.write(visit.group.close);
    visit.end();
  }

  /** Whether {@link #writeFlat} would take no more than so many bytes. It costs no more either. */
  boolean fits(int x, Context context, int depth, int room) {
    int shownBefore = shownInOrder.size();
    Bytes trial = new Bytes(vm, room);
    writeFlat(x, context, depth, trial);
    forgetFrom(shownBefore);
    return trial.room() >= 0;
  }

  private void forgetFrom(int count) {
    while (shownInOrder.size() > count) {
      shown.remove(shownInOrder.removeLast());
    }
  }
}
