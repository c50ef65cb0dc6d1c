/** The markers that work on any heap: an explicit stack, and rescanning. */
@Internal
@NullMarked
package utilisp.gc.mark;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
