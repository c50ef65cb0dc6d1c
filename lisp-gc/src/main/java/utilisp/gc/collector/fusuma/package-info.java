/** Fusuma, the double-ended threaded compaction of Onozawa, Ugawa and Iwasaki (2021). */
@Internal
@NullMarked
package utilisp.gc.collector.fusuma;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
