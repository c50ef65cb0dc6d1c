package utilisp.repl.replay.recording;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The door into the rewritten copy of {@code lisp-gc}. */
public interface Stage {
  /**
   * A collector by its names.
   *
   * @param marker a label, or null for the default
   * @param pluginClasses the class files of its plug-in; none for a bundled collector
   */
  record Choice(
      String heap, String collector, @Nullable String marker, Map<String, byte[]> pluginClasses) {}

  /**
   * Plays a script on a fixed heap, recording from the first pause that it asks for.
   *
   * @param insist whether to go on though the heap is so small that allocation collects it
   * @return false if the heap was too small
   * @throws IllegalArgumentException if the collector cannot make even that heap
   */
  boolean play(Script script, Choice choice, int heapWords, boolean insist, Recorder recorder);

  /**
   * Plays a case of the random test, recording from its start or after so many pauses.
   *
   * @throws IllegalArgumentException if it fails before that
   */
  void playFuzzCase(int[] encodedCase, Choice choice, int skippedPauses, Recorder recorder);
}
