package utilisp.gc.mark;

/**
 * A marker that can find its unfinished work by sweeping the heap (Knuth's algorithms 2.3.5 A and
 * C). Every marked object with an unmarked child is either in a subclass's care or lies between
 * {@code lowest} and {@code highest}.
 */
public abstract sealed class ScanningMarker implements Marker permits StackMarker, RescanMarker {
  private static final int NOTHING_LEFT = Integer.MAX_VALUE;

  final MarkSpace space;
  private int lowest = NOTHING_LEFT;
  private int highest = MarkSpace.NONE;

  ScanningMarker(MarkSpace space) {
    this.space = space;
  }

  /** Marks the object of a word that was found in a slot, and sees that it will be scanned. */
  public abstract void reach(int word);

  /** Scans the objects that are in the subclass's care. */
  abstract void drain();

  /** Leaves a newly marked object for the sweep to find. */
  final void leave(int address) {
    lowest = Math.min(lowest, address);
    highest = Math.max(highest, address);
  }

  @Override
  public final void markFrom(int value) {
    reach(value);
    drain();
    if (lowest != NOTHING_LEFT) {
      rescan();
    }
  }

  /** Sweeps upward, and goes back whenever an object is newly left behind the sweep. */
  private void rescan() {
    while (lowest != NOTHING_LEFT) {
      int address = lowest;
      lowest = NOTHING_LEFT;
      space.scan(address, this);
      drain();
      if (lowest > address && address < highest) {
        lowest = space.nextMarked(address);
      }
    }
    highest = MarkSpace.NONE;
  }
}
