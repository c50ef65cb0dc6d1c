/** What compiled code calls and holds while it runs. */
@Internal
@NullMarked
package utilisp.core.compile.run;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
