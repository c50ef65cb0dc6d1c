/** Puts a Lisp together from its parts. */
@Internal
@NullMarked
package utilisp.core;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
