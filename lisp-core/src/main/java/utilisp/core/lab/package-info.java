/** The GC laboratory: functions that show a heap, a collection or a computation to the user. */
@Internal
@NullMarked
package utilisp.core.lab;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
