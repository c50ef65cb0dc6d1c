/** The macro {@code gc-replay}, and what the command-line module needs to do its work. */
@Internal
@NullMarked
package utilisp.core.replay;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
