/** McCarthy's mark and sweep (1960), with free lists. */
@Internal
@NullMarked
package utilisp.gc.collector.marksweep;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
