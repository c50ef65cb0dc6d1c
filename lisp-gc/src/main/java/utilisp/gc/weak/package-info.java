/**
 * The collector's side of weak conses, ephemerons, finalization and weak roots, written once for
 * every collector.
 *
 * <p>Programs use {@link utilisp.gc.Weakness}. A collector implements {@link
 * utilisp.gc.weak.Tracer} and makes three calls on {@link utilisp.gc.weak.WeakPhases}:
 *
 * <ol>
 *   <li>When it is about to mark or copy an object, it looks at the object's anchor word (its
 *       header or first cell) before anything else. If {@code WeakPhases.isAwaited(word)}, the
 *       object is unreached and ephemerons wait for it: {@code wake(anchor)} puts the true word
 *       back and returns it. Code that walks over unreached objects while tracing is under way gets
 *       the true word from {@code displaced(word)}.
 *   <li>It treats a weak cons or an ephemeron as an object without slots: it marks or copies it,
 *       and passes it to {@code discover}. Doing so twice is harmless.
 *   <li>When all that the strong roots reach has been traced, it calls {@code finish(tracer)}, or
 *       {@code advance} until that is done.
 * </ol>
 *
 * <p>After that every anchor word is back, every slot of a surviving weak cons or ephemeron and
 * every weak root holds a non-pointer or a pointer to a survivor, and a compactor updates them all
 * as it does any other slot or root. The heap's array may not be replaced between the first call
 * and the last, and {@code Heap.payload} must work on a reached weak object throughout.
 */
@Internal
@NullMarked
package utilisp.gc.weak;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
