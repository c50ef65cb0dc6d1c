package utilisp.repl.replay.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that happened to a heap between two moments.
 *
 * @param firstWords padded with zeros if the heap then grew
 * @param earlierNotes the stacks of the notes from before the first moment
 * @param lastWords copied from the heap itself, not worked out from the events
 */
@SuppressWarnings("ArrayRecordComponent") // Recordings are never compared.
public record Recording(
    int[] firstWords,
    Census firstCensus,
    List<List<Frame>> earlierNotes,
    List<Event> events,
    int[] lastWords) {
  public Event.@Nullable Fault fault() {
    return !events.isEmpty() && events.getLast() instanceof Event.Fault fault ? fault : null;
  }
}
