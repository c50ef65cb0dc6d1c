/** Drives and inspects the small heap. These classes run inside the rewriting class loader. */
@Internal
@NullMarked
package utilisp.repl.replay.stage;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
