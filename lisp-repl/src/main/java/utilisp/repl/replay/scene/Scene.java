package utilisp.repl.replay.scene;

import utilisp.repl.replay.recording.Script;

/**
 * A form that has been evaluated, ready to be replayed under any collector.
 *
 * @param about the comment that the file begins with, its paragraphs on lines of their own
 * @param program the rest of the file, or the form
 */
public record Scene(String name, String about, String program, Script script) {}
