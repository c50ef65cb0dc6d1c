/** Baker's incremental copying collector (1978). */
@Internal
@NullMarked
package utilisp.gc.collector.baker;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
