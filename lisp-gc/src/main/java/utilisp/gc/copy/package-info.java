/** Cheney's breadth-first copy, for every collector that copies on either heap. */
@Internal
@NullMarked
package utilisp.gc.copy;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
