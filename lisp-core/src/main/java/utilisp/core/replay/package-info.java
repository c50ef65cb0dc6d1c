/** The macro {@code gc-replay}, whose work the command-line module does. */
@Internal
@NullMarked
package utilisp.core.replay;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
