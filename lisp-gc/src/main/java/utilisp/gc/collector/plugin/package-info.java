/** Runs a plug-in's collector on the fusuma heap, and checks what it does. */
@Internal
@NullMarked
package utilisp.gc.collector.plugin;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
