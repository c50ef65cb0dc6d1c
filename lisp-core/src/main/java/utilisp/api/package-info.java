/**
 * Runs UtiLisp inside a Java program: start at {@link utilisp.api.Lisp}. This is the only package
 * that later releases keep compatible.
 */
@NullMarked
package utilisp.api;

import org.jspecify.annotations.NullMarked;
