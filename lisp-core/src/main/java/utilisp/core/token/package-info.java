/** Lisp text divided into tokens without reading it, for editors and the checker. */
@Internal
@NullMarked
package utilisp.core.token;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
