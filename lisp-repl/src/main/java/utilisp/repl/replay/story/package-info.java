/**
 * Turns a recording into steps: which object is where, what each word means, and a sentence for it.
 */
@Internal
@NullMarked
package utilisp.repl.replay.story;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
