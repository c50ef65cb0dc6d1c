/** The functions by which a program measures and steers the collector. */
@Internal
@NullMarked
package utilisp.core.memory;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
