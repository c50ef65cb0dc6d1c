/** Immix, the mark-region collector of Blackburn and McKinley (2008). */
@Internal
@NullMarked
package utilisp.gc.collector.immix;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
