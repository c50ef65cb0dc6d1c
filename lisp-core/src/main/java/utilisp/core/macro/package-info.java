/** The predefined macros, whose expanders are written in Java. */
@Internal
@NullMarked
package utilisp.core.macro;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
