/**
 * Watches collectors from outside: a class loader that rewrites their code to report each access to
 * an {@code int[]}. The classes of an ordinary run are not touched.
 */
@Internal
@NullMarked
package utilisp.repl.record;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
