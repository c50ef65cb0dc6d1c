/** A space in which nothing moves, and free chunks are kept in lists. */
@Internal
@NullMarked
package utilisp.gc.space.freelist;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
