/** Cheney's stop-and-copy collector (1970) on the block heap. */
@Internal
@NullMarked
package utilisp.gc.block.cheney;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
