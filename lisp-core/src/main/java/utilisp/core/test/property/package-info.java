/**
 * The search for a smallest failing case, which knows nothing of Lisp. As in David R. MacIver's
 * Hypothesis, a case is the sequence of choices that its generators made, and shrinking edits that
 * sequence. So every generator shrinks, mapped and circular ones too, and only to values that it
 * could have made.
 */
@Internal
@NullMarked
package utilisp.core.test.property;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
