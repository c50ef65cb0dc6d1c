/** The bundled Lisp library: loading on first use, require, tracing and the structure editor. */
@Internal
@NullMarked
package utilisp.core.library;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
