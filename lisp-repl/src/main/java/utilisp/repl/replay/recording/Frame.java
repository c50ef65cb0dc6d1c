package utilisp.repl.replay.recording;

import java.util.Map;

/**
 * A call in progress in the collector.
 *
 * @param file the source file's name, without a folder
 * @param variables its {@code int} locals, and the fields that the {@link Watchlist} asked for
 */
public record Frame(
    String className, String method, String file, int line, Map<String, Integer> variables) {
  /** As in {@code Chains.java:31}. */
  public String place() {
    return file + ":" + line;
  }
}
