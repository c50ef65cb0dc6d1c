/**
 * Finds mistakes in programs without running them; {@link utilisp.core.check.Checker} is the way
 * in.
 *
 * <p>{@code ProgramLoader} reads a file, and those that it loads, into a {@code ConfinedLisp},
 * where {@code Walker} expands the macros and notes {@code Facts}. These are plain Java data, and
 * outlive that Lisp. {@code Relations} groups the programs that rely on each other, and {@code
 * Judge} turns a file's facts into findings. Whatever is in doubt gives no finding.
 */
@Internal
@NullMarked
package utilisp.core.check;

import org.jspecify.annotations.NullMarked;
import utilisp.gc.Internal;
