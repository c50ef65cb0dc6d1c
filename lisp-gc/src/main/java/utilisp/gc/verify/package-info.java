/** Checks a heap independently of its collector, and reports the first broken word. */
@Internal
@NullMarked
package utilisp.gc.verify;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
