/** Two half-spaces, and how an object of the fusuma heap is copied. */
@Internal
@NullMarked
package utilisp.gc.space.copying;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
