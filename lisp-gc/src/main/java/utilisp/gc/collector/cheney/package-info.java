/** Cheney's stop-and-copy collector (1970), on either heap. */
@Internal
@NullMarked
package utilisp.gc.collector.cheney;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
