package utilisp.gc.copy;

/** A stretch that copies go to. Below {@link #scan} they are finished; up to {@link #free}, not. */
public final class ToSpace {
  public int scan;
  public int free;

  /** Empties the queue and places the next copy at {@code address}. */
  public void startAt(int address) {
    scan = address;
    free = address;
  }

  /** The address for a copy of this size. The collector has made sure that there is room. */
  public int take(int words) {
    int address = free;
    free = address + words;
    return address;
  }
}
