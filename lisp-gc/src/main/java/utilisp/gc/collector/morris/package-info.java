/**
 * Takahashi's eight-pass sliding compaction: Morris's threading for symbols and lists, Knuth's
 * forwarding addresses for others.
 */
@Internal
@NullMarked
package utilisp.gc.collector.morris;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
