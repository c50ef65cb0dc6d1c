/** A space that is compacted by sliding, and the threading that compactors share. */
@Internal
@NullMarked
package utilisp.gc.space.sliding;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
