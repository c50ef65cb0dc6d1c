/** Mark and sweep with free lists: the one collector that never moves an object. */
@Internal
@NullMarked
package utilisp.gc.block.marksweep;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
