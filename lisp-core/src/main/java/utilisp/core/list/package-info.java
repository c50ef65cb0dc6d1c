/** Conses and lists: predicates, equality, searching, mapping and sorting. */
@Internal
@NullMarked
package utilisp.core.list;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
