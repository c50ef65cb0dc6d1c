package utilisp.core.source;

import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The calls in progress with their places and variables, read off the root stack. It allocates
 * nothing in the heap and pushes nothing, so it works when either is full; and it is stale after
 * the next allocation.
 *
 * <p>It makes an object only for a call that is asked for. After an overflow there are millions,
 * and each of the JVM's own collections would have to scan a stack as deep.
 */
public final class CallTrace {
  final Vm vm;

  private final int top;

  /** The first cell of each call, innermost first. */
  private final int[] starts;

  public CallTrace(Vm vm) {
    this(vm, 0, vm.roots.top);
  }

  /** The calls between two cells, as those of an error lie below its handler's. */
  public CallTrace(Vm vm, int base, int top) {
    this.vm = vm;
    this.top = top;
    int count = 0;
    for (int cell = top - 1; cell > base; cell--) {
      count += marksCall(cell) ? 1 : 0;
    }
    starts = new int[count];
    for (int cell = top - 1, index = 0; index < count; cell--) {
      if (marksCall(cell)) {
        starts[index++] = vm.roots.stack[cell] == CallStack.FRAME ? cell - 1 : cell;
      }
    }
  }

  private boolean marksCall(int cell) {
    int word = vm.roots.stack[cell];
    return word == CallStack.TOP_LEVEL
        || (word == CallStack.FRAME && !continuesItsCaller(cell - 1));
  }

  /** Whether a frame is that of hot code that has taken over a loop of the call below it. */
  private boolean continuesItsCaller(int frame) {
    if (!vm.heap.is(Kind.CODE, vm.roots.stack[frame]) || vm.calls.nameAt(frame + 1) != Word.NIL) {
      return false;
    }
    CompiledFrames.Site site = siteOf(frame);
    return site != null && site.lambda() == Word.NIL;
  }

  CompiledFrames.@Nullable Site siteOf(int frame) {
    CompiledFrames compiled = vm.parts.get(CompiledFrames.class);
    return compiled == null ? null : compiled.siteOf(frame);
  }

  /** Innermost first. Each top-level form in progress counts as one. */
  public List<Call> calls() {
    return new AbstractList<>() {
      @Override
      public Call get(int index) {
        return new Call(CallTrace.this, starts[index], index == 0 ? top : starts[index - 1]);
      }

      @Override
      public int size() {
        return starts.length;
      }
    };
  }

  /** Whether two of those are calls by the same name, or both top-level forms. */
  public boolean areAlike(int index, int other) {
    return nameAt(starts[index]) == nameAt(starts[other]);
  }

  private int nameAt(int start) {
    return vm.roots.stack[start] == CallStack.TOP_LEVEL ? Word.ABSENT : vm.calls.nameAt(start + 1);
  }

  /** The innermost form in progress that has a place. */
  public @Nullable Span place() {
    return place(Word.ABSENT);
  }

  /** The same, narrowed to a variable in that form. */
  public @Nullable Span place(int variable) {
    for (Call call : calls()) {
      // A top-level form that is still being read, or is an atom, has only the loader's line.
      if (call.hasBegun() ? call.place() != null : call.isTopLevel()) {
        return call.place(variable);
      }
    }
    return null;
  }

  /** Whether {@link #place} is that of the innermost form itself, or of a call of a macro. */
  public boolean isPlaceExact() {
    for (Call call : calls()) {
      if (call.hasBegun()) {
        return call.isPlaceExact();
      }
    }
    return false;
  }
}
