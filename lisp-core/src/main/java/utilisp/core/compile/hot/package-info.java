/** Compiles hot interpreted code unasked, keeping its meaning. */
@Internal
@NullMarked
package utilisp.core.compile.hot;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
