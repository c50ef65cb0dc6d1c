/** A space of blocks and lines, which is reclaimed a line at a time. */
@Internal
@NullMarked
package utilisp.gc.space.line;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
