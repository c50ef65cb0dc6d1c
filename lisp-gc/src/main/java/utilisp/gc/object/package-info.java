/** Objects with hidden classes, written once over the heap's interface. */
@Internal
@NullMarked
package utilisp.gc.object;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
