/**
 * What happens around evaluation: the top-level and break loops, the standard error handlers and
 * their reports, and help.
 */
@Internal
@NullMarked
package utilisp.core.toplevel;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
