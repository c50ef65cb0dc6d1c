package utilisp.core.test;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Writes a value so that its cycles and its sharing can be seen, in the notation of Common Lisp:
 * {@code #1=(a . #1#)}. It allocates nothing in the heap. Each level of nesting takes a character,
 * so the limit on length bounds the recursion.
 */
final class LabelledText {
  private final Vm vm;
  private final Heap heap;
  private final Limits limits;
  private final boolean labelsSharing;
  private final Set<Integer> needLabels = new HashSet<>();
  private final Map<Integer, Integer> labels = new HashMap<>();

  /** The nodes whose text has begun; unless sharing is labelled, only those still unfinished. */
  private final Set<Integer> met = new HashSet<>();

  private final StringBuilder text = new StringBuilder();

  private LabelledText(Vm vm, Limits limits, boolean labelsSharing) {
    this.vm = vm;
    this.heap = vm.heap;
    this.limits = limits;
    this.labelsSharing = labelsSharing;
  }

  static String withCycles(Vm vm, int x, Limits limits) {
    return new LabelledText(vm, limits, false).of(x);
  }

  static String withSharing(Vm vm, int x, Limits limits) {
    return new LabelledText(vm, limits, true).of(x);
  }

  /** The first pass finds what needs a label. If nothing does, the printer is better at the job. */
  private String of(int x) {
    write(x);
    if (needLabels.isEmpty()) {
      return Printer.detailed(vm, x, limits);
    }
    text.setLength(0);
    met.clear();
    labels.clear();
    write(x);
    return isFull() ? text + "..." : text.toString();
  }

  private boolean isFull() {
    return text.length() > limits.bytes();
  }

  private void write(int x) {
    if (isFull()) {
      return;
    }
    if (!heap.isCons(x) && !heap.isVector(x)) {
      text.append(Printer.detailed(vm, x, limits));
    } else if (labels.containsKey(x) || !met.add(x)) {
      needLabels.add(x);
      text.append('#').append(labels.getOrDefault(x, 0)).append('#');
    } else {
      if (needLabels.contains(x)) {
        labels.put(x, labels.size() + 1);
        text.append('#').append(labels.size()).append('=');
      }
      Set<Integer> finished = heap.isCons(x) ? writeList(x) : writeVector(x);
      text.append(isFull() ? "" : ")");
      if (!labelsSharing) {
        met.removeAll(finished);
      }
    }
  }

  /** Returns the conses that it has written. */
  private Set<Integer> writeList(int list) {
    Set<Integer> cells = new HashSet<>(Set.of(list));
    text.append('(');
    write(heap.car(list));
    int rest = heap.cdr(list);
    while (heap.isCons(rest) && !isFull() && !needLabels.contains(rest) && met.add(rest)) {
      cells.add(rest);
      text.append(' ');
      write(heap.car(rest));
      rest = heap.cdr(rest);
    }
    if (rest != Word.NIL && !isFull()) {
      text.append(" . ");
      write(rest);
    }
    return cells;
  }

  private Set<Integer> writeVector(int vector) {
    text.append("#(");
    for (int i = 0; i < heap.vectorLength(vector) && !isFull(); i++) {
      text.append(i == 0 ? "" : " ");
      write(heap.element(vector, i));
    }
    return Set.of(vector);
  }
}
