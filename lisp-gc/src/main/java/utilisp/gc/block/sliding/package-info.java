/** What the sliding compactors of the block heap share: areas, threading and placement. */
@Internal
@NullMarked
package utilisp.gc.block.sliding;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
