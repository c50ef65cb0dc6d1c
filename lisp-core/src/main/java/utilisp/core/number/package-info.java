/** Fixnums, bignums and flonums. */
@Internal
@NullMarked
package utilisp.core.number;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
