package utilisp.repl.replay.recording;

import java.util.List;

/** What is to be recorded of a class besides its writes. */
public interface Watchlist {
  /** Whether reaching this line is an event. */
  boolean isNoted(String className, int line);

  /** The {@code int} fields that are read with the locals, such as {@code to.scan}. */
  List<String> fieldsOf(String className);
}
