/** Symbols, their definitions and their tables. */
@Internal
@NullMarked
package utilisp.core.symbol;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
