/** The interpreter, which is the definition of the language. */
@Internal
@NullMarked
package utilisp.core.eval;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
