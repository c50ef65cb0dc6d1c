package utilisp.core.vm;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Java state of a Lisp's subsystems, one object of each class, made on first use. By custom
 * such a class has a static {@code of(vm)}.
 */
public final class Parts {
  private final Map<Class<?>, Object> parts = new HashMap<>();

  public <T> @Nullable T get(Class<T> type) {
    return type.cast(parts.get(type));
  }

  public <T> T put(Class<T> type, T part) {
    parts.put(type, part);
    return part;
  }
}
