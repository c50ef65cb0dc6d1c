/** What names mean: help, apropos and describe, and the hints that come with errors. */
@Internal
@NullMarked
package utilisp.core.help;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
