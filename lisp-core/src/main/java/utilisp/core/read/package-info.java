/** The table-driven reader and its predefined macro characters. */
@Internal
@NullMarked
package utilisp.core.read;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
