/** The compiler's linear intermediate code, and what flow analysis learns about it. */
@Internal
@NullMarked
package utilisp.core.compile.ir;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
