/** Test programs: deftest, its checks, and what they tell a runner. */
@Internal
@NullMarked
package utilisp.core.test;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
