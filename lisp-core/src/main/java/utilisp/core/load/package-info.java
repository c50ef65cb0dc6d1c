/** Source files: their encodings, and the evaluation of their forms. */
@Internal
@NullMarked
package utilisp.core.load;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
