/** Hash tables that live in the heap and survive the moving of their keys. */
@Internal
@NullMarked
package utilisp.gc.table;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
