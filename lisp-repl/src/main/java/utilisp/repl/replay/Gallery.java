package utilisp.repl.replay;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Source;
import utilisp.gc.CollectorKind;
import utilisp.repl.replay.story.Phrasebook;

/** The scenes of {@code lib/scenes}, each with the collector that it was written to show. */
public enum Gallery {
  CYCLE(CollectorKind.MORRIS, "a cycle and shared structure, marked by turning pointers round"),
  REFERENCE(CollectorKind.MORRIS, "a reference into a vector keeps all of it, and follows it"),
  EIGHT_PASSES(CollectorKind.MORRIS, "symbols, lists and a vector: work for each of the passes"),
  THREADING(CollectorKind.FUSUMA, "Jonkers's threading, forward and backward, on a few conses"),
  HIDDEN_CLASSES(CollectorKind.FUSUMA, "objects slide to one end, their layouts to the other"),
  COPYING(CollectorKind.CHENEY, "a breadth-first copy, whose queue is the copies themselves"),
  EPHEMERONS(CollectorKind.MARK_SWEEP, "a chain of ephemerons wakes link by link; one breaks"),
  READ_BARRIER(CollectorKind.BAKER, "the program reads a slot, and so copies an object"),
  REMEMBERED_SET(CollectorKind.GENERATIONAL, "a young cons that only an old one points to"),
  SNAPSHOT(CollectorKind.YUASA, "the program hides a cons from the marker, but for a barrier"),
  COUNTED_CYCLE(CollectorKind.REFCOUNT, "a cycle that counting cannot free"),
  EVACUATION(CollectorKind.IMMIX, "one trace finds a block fragmented, and the next empties it");

  private final CollectorKind collector;
  private final String summary;

  Gallery(CollectorKind collector, String summary) {
    this.collector = collector;
    this.summary = summary;
  }

  static @Nullable Gallery named(String name) {
    for (Gallery scene : values()) {
      if (scene.label().equals(name)) {
        return scene;
      }
    }
    return null;
  }

  /** What {@code --list} prints. */
  static String list() {
    StringBuilder text = new StringBuilder();
    for (Gallery scene : values()) {
      String collector = scene.collector.collectorName();
      text.append(
          String.format(Locale.ROOT, "%-15s %-13s %s\n", scene.label(), collector, scene.summary));
    }
    return text.toString();
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public CollectorKind collector() {
    return collector;
  }

  Source source() {
    String file = label() + ".l";
    String text = Objects.requireNonNull(Phrasebook.resource("/utilisp/lib/scenes/" + file));
    return Source.text(file, text);
  }
}
