/** Moves a running Lisp to another collector's heap. */
@Internal
@NullMarked
package utilisp.core.lab.move;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
