/** Shows a replay: as a page, as a listing, as a stepper and as a trace. */
@Internal
@NullMarked
package utilisp.repl.replay.view;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
