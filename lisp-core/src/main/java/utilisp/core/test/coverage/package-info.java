/** Counts how often the forms on each line of a Lisp's source files are evaluated. */
@Internal
@NullMarked
package utilisp.core.test.coverage;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
