/** What the block heap's copying collectors share: how an object is copied, and half-spaces. */
@Internal
@NullMarked
package utilisp.gc.block.copying;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
