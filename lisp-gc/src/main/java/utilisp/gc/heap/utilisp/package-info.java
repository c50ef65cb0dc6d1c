/**
 * The composite-tag heap of UtiLisp32 (Takahashi 1989): symbols and conses are typed by their
 * address, all others by an object tag.
 */
@Internal
@NullMarked
package utilisp.gc.heap.utilisp;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
