/**
 * Images: a session saved in a file that names no heap, address or built-in number. The format is
 * in docs/images.md.
 */
@Internal
@NullMarked
package utilisp.core.image;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
