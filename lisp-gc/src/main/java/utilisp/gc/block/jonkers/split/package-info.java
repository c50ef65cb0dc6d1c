/** Jonkers's compaction over two areas of fixed proportion, meta-objects last. */
@Internal
@NullMarked
package utilisp.gc.block.jonkers.split;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
