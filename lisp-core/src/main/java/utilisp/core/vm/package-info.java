/** One Lisp's state, and what every built-in needs: checks, errors, calls and exits. */
@Internal
@NullMarked
package utilisp.core.vm;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
