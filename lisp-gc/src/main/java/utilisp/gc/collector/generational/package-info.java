/** Ungar's generation scavenging (1984). */
@Internal
@NullMarked
package utilisp.gc.collector.generational;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
