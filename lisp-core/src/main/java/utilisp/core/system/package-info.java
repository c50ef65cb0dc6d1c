/** The operating system: commands, the environment and clocks. */
@Internal
@NullMarked
package utilisp.core.system;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
