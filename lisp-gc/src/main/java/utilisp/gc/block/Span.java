package utilisp.gc.block;

/** A stretch of the block that objects and free chunks fill without a gap: {@code [start, end)}. */
public record Span(int start, int end) {
  public int words() {
    return end - start;
  }
}
