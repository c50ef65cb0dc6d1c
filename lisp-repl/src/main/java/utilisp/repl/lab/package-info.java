/** The GC laboratory's commands and reports: logs, the HTML report, gc-compare and gc-fuzz. */
@Internal
@NullMarked
package utilisp.repl.lab;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
