/** Marking on the fusuma heap: at one go by any of the three markers, or in steps. */
@Internal
@NullMarked
package utilisp.gc.heap.fusuma.mark;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
