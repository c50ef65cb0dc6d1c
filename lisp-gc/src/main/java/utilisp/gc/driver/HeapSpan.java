package utilisp.gc.driver;

/** A stretch of a heap: {@code [start, end)}. */
public record HeapSpan(int start, int end) {
  public int words() {
    return end - start;
  }
}
