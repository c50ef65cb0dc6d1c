/** Streams: their open state, the bytes that pass through them, and file names. */
@Internal
@NullMarked
package utilisp.core.stream;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
