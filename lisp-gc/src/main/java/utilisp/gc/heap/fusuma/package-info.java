/** The fusuma heap: one block of objects with one-word headers, and what it asks of a collector. */
@Internal
@NullMarked
package utilisp.gc.heap.fusuma;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
