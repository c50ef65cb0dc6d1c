/** The words of an error report: the cause, the failed form, and the calls in progress. */
@Internal
@NullMarked
package utilisp.core.report;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
