package utilisp.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Lisp function written in Java. It runs on the Lisp's own thread, and may use that Lisp. */
@FunctionalInterface
public interface HostFunction {
  /**
   * Answers one call.
   *
   * @param arguments released on return; {@link Value#retain} keeps one for longer
   * @return anything that {@link Lisp#valueOf} takes
   * @throws Exception for Lisp to signal as {@code err:function}
   */
  @Nullable Object call(List<Value> arguments) throws Exception;
}
