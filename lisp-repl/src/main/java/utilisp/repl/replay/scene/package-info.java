/**
 * Evaluates a scene's form in a Lisp whose heap logs it, and so turns it into a script that a heap
 * without a Lisp can follow.
 */
@Internal
@NullMarked
package utilisp.repl.replay.scene;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
