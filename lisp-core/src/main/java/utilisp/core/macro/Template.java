package utilisp.core.macro;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Writes a form as it reads, from left to right, and makes its conses only at the end. Until then
 * the parts and parentheses wait on the root stack and nothing moves, so an expander needs no roots
 * for the forms that it is taking apart.
 */
public final class Template {
  private static final int OPEN = Word.UNBOUND;
  private static final int CLOSE = Word.ABSENT;
  private static final int CLOSE_AFTER_TAIL = Word.SIGNAL;

  private final Vm vm;
  private final Heap heap;
  private final Roots roots;
  private int cursor;

  /** The operators to be replaced by their twins, by their cells. */
  private @Nullable Map<Integer, Known> twins;

  public Template(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.roots = vm.roots;
  }

  public Template open() {
    return add(OPEN);
  }

  /** Opens a call of a predefined operator, which works even if the program has taken its name. */
  public Template open(Known head) {
    return Originals.isTaken(vm, head) ? openOriginal(head) : open().add(head);
  }

  /** The same, but see {@link Originals#operator(Vm, Known, Known)}. */
  Template open(Known head, Known leader) {
    return Originals.isRedefined(vm, leader) ? open().add(head) : open(head);
  }

  /** Opens a form whose operator keeps its first meaning, whatever becomes of the name later. */
  public Template openOriginal(Known head) {
    open();
    if (twins == null) {
      twins = new HashMap<>();
    }
    twins.put(roots.top, head);
    return add(head);
  }

  public Template add(int part) {
    heap.push(part);
    return this;
  }

  public Template add(Known symbol) {
    return add(vm.symbol(symbol));
  }

  /** Adds the elements of a list. */
  public Template splice(int list) {
    for (; heap.isCons(list); list = heap.cdr(list)) {
      add(heap.car(list));
    }
    return this;
  }

  public Template quote(int part) {
    return open(Known.QUOTE).add(part).close();
  }

  public Template close() {
    return add(CLOSE);
  }

  /** Ends the open list with a dot and this tail. */
  public Template closeWith(int tail) {
    return add(tail).add(CLOSE_AFTER_TAIL);
  }

  /** Allocates the form, all of whose lists are closed, and takes it off the stack. */
  public int build() {
    if (twins != null) {
      for (Map.Entry<Integer, Known> entry : twins.entrySet()) {
        int twin = Originals.twin(vm, entry.getValue());
        roots.stack[entry.getKey()] = twin;
      }
    }
    cursor = roots.top;
    int form = takePart();
    roots.top = cursor;
    return form;
  }

  /** Reads backwards. The cell of a closing parenthesis holds its list as that grows. */
  private int takePart() {
    int cell = --cursor;
    int part = roots.stack[cell];
    if (part != CLOSE && part != CLOSE_AFTER_TAIL) {
      return part;
    }
    int list = part == CLOSE ? Word.NIL : takePart();
    while (roots.stack[cursor - 1] != OPEN) {
      roots.stack[cell] = list;
      int element = takePart();
      list = heap.cons(element, roots.stack[cell]);
    }
    cursor--;
    return list;
  }
}
