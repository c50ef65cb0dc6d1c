package utilisp.gc.plugin;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Makes a {@link PluginCollector} known. Its constructor must take just a {@link PluginHeap}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface CollectorInfo {
  /** The name for {@code --gc}: lower-case letters, digits and hyphens. */
  String name();

  /** One line for {@code --list-gc}. */
  String description();

  /** The heap is kept so many times as large as its objects: 2 for a collector with two halves. */
  int spaces() default 1;
}
