package utilisp.core.vm;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Knows when a Lisp can move to another heap. Methods of the interpreter, built-ins and compiled
 * code hold the heap while they run, so a move waits until none is running but a plain call that
 * loads a file.
 */
public final class HeapMoves {
  private static final List<String> LOADERS = List.of("exfile", "include-file", "loadfile");

  /** Whether a load or a loop that began now could move. Each restores it when it ends. */
  public boolean allowed = true;

  private final Vm vm;
  private final List<HeapUser> users = new ArrayList<>();
  private @Nullable Runnable waiting;

  HeapMoves(Vm vm) {
    this.vm = vm;
  }

  /** Has a move made as soon as it can be, in place of any that is waiting; null for none. */
  public void request(@Nullable Runnable move) {
    waiting = move;
  }

  public boolean isWaiting() {
    return waiting != null;
  }

  /**
   * Hears that a top-level form is about to be evaluated, and returns it.
   *
   * @param movable what {@link #allowed} was when the form's load or loop began
   */
  public int beginForm(int form, boolean movable) {
    allowed = movable && isPlainLoad(form);
    return form;
  }

  /** Makes the move that is waiting, if it can be made. */
  public void betweenForms(boolean movable) {
    Runnable move = waiting;
    if (move != null && movable && !isInsideCall()) {
      waiting = null;
      move.run();
    }
  }

  /** Whether a form is like {@code (exfile "name")}. */
  private boolean isPlainLoad(int form) {
    Heap heap = vm.heap;
    if (!heap.isCons(form) || !heap.isCons(heap.cdr(form))) {
      return false;
    }
    int arguments = heap.cdr(form);
    int id = vm.codes.builtinOf(heap.car(form));
    return id >= 0
        && !heap.isCons(heap.car(arguments))
        && heap.cdr(arguments) == Word.NIL
        && LOADERS.contains(BuiltinTable.NAMES[id]);
  }

  /** A host, a handler or a program's own top level may call a function that loads a file. */
  private boolean isInsideCall() {
    int[] stack = vm.roots.stack;
    for (int cell = 1; cell < vm.roots.top; cell++) {
      if (stack[cell] == CallStack.FRAME) {
        return true;
      }
    }
    return false;
  }

  void addUser(HeapUser user) {
    users.add(user);
  }

  /** Has every part drop what cannot be carried over. */
  public void warnUsers() {
    for (HeapUser user : users) {
      user.heapChanging();
    }
  }

  void tellUsers(Heap next) {
    for (HeapUser user : users) {
      user.heap = next;
      user.heapChanged();
    }
  }
}
