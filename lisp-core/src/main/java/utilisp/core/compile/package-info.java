/** The compile function and its kin, and what an image needs to restore compiled code. */
@Internal
@NullMarked
package utilisp.core.compile;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
