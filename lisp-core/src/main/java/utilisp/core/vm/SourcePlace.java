package utilisp.core.vm;

/** Where a form begins. Lines count from 1. */
public record SourcePlace(String file, int line) {
  @Override
  public String toString() {
    return file + ":" + line;
  }
}
