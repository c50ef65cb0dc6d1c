package utilisp.core.source;

import java.util.ArrayList;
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
 */
public final class CallTrace {
  final Vm vm;

  private final List<Call> calls = new ArrayList<>();
  private boolean looked;

  public CallTrace(Vm vm) {
    this(vm, 0, vm.roots.top);
  }

  /** The calls between two cells, as those of an error lie below its handler's. */
  public CallTrace(Vm vm, int base, int top) {
    this.vm = vm;
    int[] stack = vm.roots.stack;
    int end = top;
    for (int cell = top - 1; cell > base; cell--) {
      if (stack[cell] == CallStack.TOP_LEVEL) {
        calls.add(new Call(this, cell, end));
        end = cell;
      } else if (stack[cell] == CallStack.FRAME && !continuesItsCaller(cell - 1)) {
        calls.add(new Call(this, cell - 1, end));
        end = cell - 1;
      }
    }
  }

  /** Whether a frame is that of hot code that has taken over a loop of the call below it. */
  private boolean continuesItsCaller(int frame) {
    if (!vm.heap.is(Kind.CODE, vm.roots.stack[frame]) || vm.calls.nameAt(frame + 1) != Word.NIL) {
      return false;
    }
    CompiledFrames.Site site = siteOf(frame);
    return site == null || site.lambda() == Word.NIL;
  }

  CompiledFrames.@Nullable Site siteOf(int frame) {
    CompiledFrames compiled = vm.parts.get(CompiledFrames.class);
    if (compiled != null && !looked) {
      looked = true;
      compiled.look();
    }
    return compiled == null ? null : compiled.siteOf(frame);
  }

  /** Innermost first. Each top-level form in progress counts as one. */
  public List<Call> calls() {
    return calls;
  }

  /** The innermost form in progress that has a place. */
  public @Nullable Span place() {
    return place(Word.ABSENT);
  }

  /** The same, narrowed to a variable in that form. */
  public @Nullable Span place(int variable) {
    for (Call call : calls) {
      // A top-level form that is still being read, or is an atom, has only the loader's line.
      if (call.hasBegun() ? call.place() != null : call.isTopLevel()) {
        return call.place(variable);
      }
    }
    return null;
  }

  /** Whether {@link #place} is that of the innermost form itself, or of a call of a macro. */
  public boolean isPlaceExact() {
    for (Call call : calls) {
      if (call.hasBegun()) {
        return call.isPlaceExact();
      }
    }
    return false;
  }
}
