/** Where forms were read, and which of them are being evaluated. */
@Internal
@NullMarked
package utilisp.core.source;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
