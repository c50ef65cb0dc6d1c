/** Three ways to make Jonkers's compaction (1979) safe for meta-objects. */
@Internal
@NullMarked
package utilisp.gc.collector.jonkers;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
