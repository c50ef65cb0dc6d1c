/** The Lisp 2 compactor, with a forwarding word in every object. */
@Internal
@NullMarked
package utilisp.gc.block.lisp2;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
