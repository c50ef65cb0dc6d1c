/** Jonkers's compaction with a queue of meta-objects, which are threaded last. */
@Internal
@NullMarked
package utilisp.gc.block.jonkers.queue;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
