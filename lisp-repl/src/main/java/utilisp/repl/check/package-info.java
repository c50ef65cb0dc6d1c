/** The check subcommand: it reports mistakes in programs without running them. */
@Internal
@NullMarked
package utilisp.repl.check;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
