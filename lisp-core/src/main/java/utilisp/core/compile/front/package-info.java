/** The front end: Lisp forms to intermediate code. */
@Internal
@NullMarked
package utilisp.core.compile.front;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
