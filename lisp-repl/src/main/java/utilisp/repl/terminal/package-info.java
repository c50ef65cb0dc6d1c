/**
 * The REPL on a terminal: editing with JLine, plain lines where that cannot work, and the layout of
 * values.
 */
@Internal
@NullMarked
package utilisp.repl.terminal;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
