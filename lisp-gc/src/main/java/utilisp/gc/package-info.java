/** The word, the roots and the heap as the rest of the system sees them. */
@Internal
@NullMarked
package utilisp.gc;

import org.jspecify.annotations.NullMarked;
