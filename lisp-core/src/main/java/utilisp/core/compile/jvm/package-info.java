/** The back end: intermediate code to a hidden JVM class. */
@Internal
@NullMarked
package utilisp.core.compile.jvm;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
