/** The command: its options, and the ways in which it runs a Lisp. */
@Internal
@NullMarked
package utilisp.repl;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
