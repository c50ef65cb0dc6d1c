/** The command as a process: its signals, its end, and the memory that the system allows it. */
@Internal
@NullMarked
package utilisp.repl.process;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
