package utilisp.gc.block.sliding;

import utilisp.gc.block.Header;

/** The two sorts of object, whose slots a compactor must change in this order. */
public enum Sort {
  ORDINARY,
  META;

  public boolean includes(int header) {
    return Header.isMeta(header) == (this == META);
  }
}
