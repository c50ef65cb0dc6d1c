/** Yuasa's incremental mark and sweep (1990). */
@Internal
@NullMarked
package utilisp.gc.collector.yuasa;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
