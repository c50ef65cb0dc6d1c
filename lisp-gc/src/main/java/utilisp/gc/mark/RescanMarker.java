package utilisp.gc.mark;

/** Marks by sweeping alone: two words of work space, and quadratic time at worst. */
public final class RescanMarker extends ScanningMarker {
  public RescanMarker(MarkSpace space) {
    super(space);
  }

  @Override
  public void reach(int word) {
    int address = space.mark(word);
    if (address != MarkSpace.NONE) {
      leave(address);
    }
  }

  @Override
  void drain() {
    // This marker keeps nothing: the sweep finds it all.
  }
}
