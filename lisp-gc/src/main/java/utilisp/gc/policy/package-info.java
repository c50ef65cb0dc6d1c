/** When to grow, when to give up and when to collect under stress, for every collector. */
@Internal
@NullMarked
package utilisp.gc.policy;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
