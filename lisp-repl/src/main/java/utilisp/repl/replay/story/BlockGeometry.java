package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.repl.replay.recording.Event;
import utilisp.repl.replay.recording.Frame;
import utilisp.repl.replay.story.Story.Area;

/** How a mark-region collector cuts its heap, which the heap's regions do not say. */
record BlockGeometry(int lineWords, int blockLines) {

  /**
   * What the last {@link LineRole#BLOCKS} clause among the events gives, or null if there is none.
   * A heap that grows is cut anew, and a replay of such a one is about the failure at its end.
   */
  static @Nullable BlockGeometry find(List<Event> events, Phrasebook phrasebook) {
    BlockGeometry found = null;
    for (Event event : events) {
      if (event instanceof Event.Note note) {
        Frame frame = note.stack().get(0);
        for (Clause clause : phrasebook.sourceOf(frame.className()).clausesAt(frame.line())) {
          if (clause.role() == LineRole.BLOCKS) {
            found = new BlockGeometry(argument(clause, 0, frame), argument(clause, 1, frame));
          }
        }
      }
    }
    return found;
  }

  private static int argument(Clause clause, int index, Frame frame) {
    return Objects.requireNonNull(frame.variables().get(clause.arguments().get(index)));
  }

  /** The blocks of a region, numbered from address 0 as the collector numbers them. */
  List<Area> blocksOf(Area region) {
    int blockWords = lineWords * blockLines;
    List<Area> blocks = new ArrayList<>();
    for (int block = region.start() / blockWords; block * blockWords < region.end(); block++) {
      int start = Math.max(region.start(), block * blockWords);
      int end = Math.min(region.end(), (block + 1) * blockWords);
      blocks.add(new Area("block " + block, start, end, lineWords));
    }
    return blocks;
  }
}
