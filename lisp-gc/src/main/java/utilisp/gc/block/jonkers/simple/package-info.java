/** Jonkers's compaction with one more scan, which threads the meta-objects last. */
@Internal
@NullMarked
package utilisp.gc.block.jonkers.simple;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
