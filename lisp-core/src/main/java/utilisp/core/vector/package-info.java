/** Vectors and references. */
@Internal
@NullMarked
package utilisp.core.vector;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
