/** Strings, which are mutable runs of bytes. */
@Internal
@NullMarked
package utilisp.core.text;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
