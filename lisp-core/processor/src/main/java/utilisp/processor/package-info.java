/** Runs inside javac while lisp-core is built; no part of the product. */
@NullMarked
package utilisp.processor;

import org.jspecify.annotations.NullMarked;
