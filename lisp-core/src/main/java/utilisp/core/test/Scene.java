package utilisp.core.test;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Where in the source a test is at this moment, read off the stack: the interpreter keeps there the
 * rest of each body that it is in, and a check keeps its own text there while its form runs. Stale
 * after the next allocation.
 */
final class Scene {
  private final Heap heap;
  private final Map<Integer, SourcePlace> places;

  /** The innermost form in progress whose place is known. */
  @Nullable SourcePlace place;

  /** The test's own form that has called the function in which {@link #place} lies, if any. */
  @Nullable SourcePlace caller;

  /** The innermost check in progress, or {@code nil}. */
  int check;

  /** Looks at the stack from its top down to {@code base}. The check is {@code nil} if unknown. */
  Scene(Vm vm, SourceLines lines, int base, int knownCheck) {
    heap = vm.heap;
    places = lines.index();
    check = knownCheck;
    place = placeOf(check);
    boolean callSeen = false;
    for (int cell = vm.roots.top - 1; cell > base; cell--) {
      int word = vm.roots.stack[cell];
      SourcePlace found = isCons(word) ? placeOf(heap.car(word)) : null;
      if (word == CallStack.FRAME) {
        callSeen = place != null;
      } else if (check == Word.NIL && placeOf(word) != null && CheckBuiltins.isCheck(vm, word)) {
        check = word;
        place = placeOf(word);
        caller = null;
        callSeen = false;
      } else if (found != null && place == null) {
        place = found;
      } else if (found != null && callSeen) {
        caller = found;
        callSeen = false;
      }
    }
  }

  private @Nullable SourcePlace placeOf(int form) {
    return isCons(form) ? places.get(SourceLines.keyOf(heap, form)) : null;
  }

  private boolean isCons(int word) {
    return Word.isPointer(word) && heap.isCons(word);
  }
}
