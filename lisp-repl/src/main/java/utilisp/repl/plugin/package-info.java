/** Compiles and loads the collectors of {@code --gc-plugin}. */
@Internal
@NullMarked
package utilisp.repl.plugin;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
