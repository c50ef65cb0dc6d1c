/** The test subcommand: it finds test programs, runs each in a fresh Lisp, and reports. */
@Internal
@NullMarked
package utilisp.repl.test;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
