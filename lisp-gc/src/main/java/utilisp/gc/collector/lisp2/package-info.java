/** The Lisp 2 compactor, with a forwarding word in every object, in two forms. */
@Internal
@NullMarked
package utilisp.gc.collector.lisp2;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
