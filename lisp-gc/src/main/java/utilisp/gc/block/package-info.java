/** The fusuma heap: one block of objects with one-word headers, common to all its collectors. */
@Internal
@NullMarked
package utilisp.gc.block;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
