/**
 * Marking on the composite-tag heap: where the mark bit goes, and Schorr-Waite pointer reversal
 * with stop bits.
 */
@Internal
@NullMarked
package utilisp.gc.heap.utilisp.mark;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
