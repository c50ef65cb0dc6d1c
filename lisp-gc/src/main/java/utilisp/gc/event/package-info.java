/** What collectors report about their work, and who listens. */
@Internal
@NullMarked
package utilisp.gc.event;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
