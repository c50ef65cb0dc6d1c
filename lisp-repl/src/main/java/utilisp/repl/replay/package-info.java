/** The replay of a collection, as a page, a stepper and a trace. */
@Internal
@NullMarked
package utilisp.repl.replay;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
