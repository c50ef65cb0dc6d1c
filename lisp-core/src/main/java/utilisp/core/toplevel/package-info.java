/** The top-level and break loops, and the standard error handlers that lead into them. */
@Internal
@NullMarked
package utilisp.core.toplevel;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
