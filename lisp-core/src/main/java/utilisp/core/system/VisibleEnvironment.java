package utilisp.core.system;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Host;

/**
 * The environment as the user gave it and the program changed it. The launcher sets some variables
 * for the JVM's sake; programs and their commands do not see that.
 */
final class VisibleEnvironment {
  private static final List<String> LAUNCHER_MAY_SET = List.of("LC_ALL", "MALLOC_ARENA_MAX");

  /** Before a name, the property with the value that the launcher has replaced; empty for none. */
  private static final String REPLACED = "utilisp.replaced.";

  /** About what Java needs for an entry of a map, beyond its characters. */
  private static final int ENTRY_BYTES = 128;

  private VisibleEnvironment() {}

  static @Nullable String get(Host host, String name) {
    String replaced = LAUNCHER_MAY_SET.contains(name) ? System.getProperty(REPLACED + name) : null;
    if (replaced != null && host.allowsEnvironment && !host.environment.containsKey(name)) {
      return replaced.isEmpty() ? null : replaced;
    }
    return host.getenv(name);
  }

  /** The Java memory that the program's own variables would take, were this one set. */
  static long bytesWith(Host host, String name, String value) {
    long bytes = ENTRY_BYTES + (long) name.length() + value.length();
    for (Map.Entry<String, String> other : host.environment.entrySet()) {
      if (!other.getKey().equals(name)) {
        bytes += ENTRY_BYTES + (long) other.getKey().length() + other.getValue().length();
      }
    }
    return bytes;
  }

  /** Turns a copy of the process's environment into the Lisp's. */
  static void applyTo(Host host, Map<String, String> variables) {
    if (!host.allowsEnvironment) {
      variables.clear();
    }
    variables.putAll(host.environment);
    for (String name : LAUNCHER_MAY_SET) {
      String value = get(host, name);
      if (value == null) {
        variables.remove(name);
      } else {
        variables.put(name, value);
      }
    }
  }
}
