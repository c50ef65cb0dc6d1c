/**
 * What a collector did, as plain data, and the recorder. These classes are shared with the
 * rewritten copy of {@code lisp-gc}, so their signatures name none of its types but {@code Kind}.
 */
@Internal
@NullMarked
package utilisp.repl.replay.recording;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
