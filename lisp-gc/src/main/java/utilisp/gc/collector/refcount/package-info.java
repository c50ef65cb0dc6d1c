/** Deferred reference counting (Deutsch and Bobrow 1976), with a backup trace. */
@Internal
@NullMarked
package utilisp.gc.collector.refcount;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
