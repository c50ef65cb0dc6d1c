/** The functions on objects, tables and weak pointers, and the calling of finalizers. */
@Internal
@NullMarked
package utilisp.core.object;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
