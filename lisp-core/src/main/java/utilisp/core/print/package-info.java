/** The printer, with its hooks, and the pretty printer. */
@Internal
@NullMarked
package utilisp.core.print;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
