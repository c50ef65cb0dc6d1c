package utilisp.gc.space.sliding;

import utilisp.gc.heap.fusuma.Header;

/** The two categories of object, whose slots a compactor must change in this order. */
public enum ObjectCategory {
  ORDINARY,
  META;

  public boolean includes(int header) {
    return Header.isMeta(header) == (this == META);
  }
}
