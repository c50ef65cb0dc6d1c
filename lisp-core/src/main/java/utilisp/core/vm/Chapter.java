package utilisp.core.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The heading under which the reference lists a class's {@link Builtin}s. */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
public @interface Chapter {
  String value();
}
