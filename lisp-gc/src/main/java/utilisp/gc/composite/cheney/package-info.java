/** Cheney's copy between two halves of the composite-tag heap, each with its three regions. */
@Internal
@NullMarked
package utilisp.gc.composite.cheney;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
