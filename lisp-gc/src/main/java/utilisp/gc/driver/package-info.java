/** The one driver of pauses: when to collect, to grow and to give up, for every collector. */
@Internal
@NullMarked
package utilisp.gc.driver;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
