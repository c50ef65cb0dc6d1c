/**
 * All that a collector from outside may use. It is kept compatible from release to release. {@code
 * docs/adding-a-collector.md} is a tutorial.
 */
@NullMarked
package utilisp.gc.plugin;

import org.jspecify.annotations.NullMarked;
