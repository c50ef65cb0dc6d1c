/** The mark phase on the block heap, by any of the three markers, and the pause around it. */
@Internal
@NullMarked
package utilisp.gc.block.marking;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
