/** The random test of a collector: seeded operations on a heap, mirrored in a plain Java model. */
@Internal
@NullMarked
package utilisp.gc.fuzz;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
