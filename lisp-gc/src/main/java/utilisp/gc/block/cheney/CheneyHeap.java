package utilisp.gc.block.cheney;

import java.util.List;
import utilisp.gc.Cause;
import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.block.Span;
import utilisp.gc.block.copying.BlockCopier;
import utilisp.gc.block.copying.SemispaceHeap;
import utilisp.gc.copy.ToSpace;

/** Allocates upward in one half, and when that is full copies what is reachable to the other. */
final class CheneyHeap extends SemispaceHeap {
  private final BlockCopier copier = new BlockCopier(this, new ToSpace());

  CheneyHeap(HeapOptions options, GcMonitor monitor) {
    super(options, monitor);
    resume();
  }

  @Override
  protected boolean makeRoom(Cause cause, Kind kind, int words) {
    return collectFor(cause, words);
  }

  @Override
  protected void copyAll() {
    flip(copier);
    copier.copyReachable();
    poison(fromStart(), free);
    free = copier.to.free;
  }

  @Override
  protected void resume() {
    setLimit(toEnd() - heldWords());
  }

  @Override
  protected int usedWords() {
    return free - toStart();
  }

  @Override
  public List<Span> spans() {
    return List.of(new Span(toStart(), free));
  }
}
