/** Finds what keeps memory alive: paths from the roots, and dominators. */
@Internal
@NullMarked
package utilisp.core.lab.leak;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
