/** The language server. */
@Internal
@NullMarked
package utilisp.repl.lsp;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
