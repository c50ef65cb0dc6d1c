/** The debugger: frames, going on after an error, stepping and breakpoints. */
@Internal
@NullMarked
package utilisp.core.debug;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
