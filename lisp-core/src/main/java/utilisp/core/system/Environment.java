package utilisp.core.system;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Host;

/**
 * The environment as the user gave it and the program changed it. The launcher may have set {@code
 * LC_ALL} so that Java takes file names as UTF-8; programs and their commands do not see that.
 */
final class Environment {
  private static final String LOCALE = "LC_ALL";

  /** Set by the launcher to the value that it has replaced; empty if there was none. */
  private static final String REPLACED_LOCALE = "utilisp.lcAll";

  private Environment() {}

  static @Nullable String get(Host host, String name) {
    String replaced = System.getProperty(REPLACED_LOCALE);
    if (replaced != null && name.equals(LOCALE) && !host.environment.containsKey(name)) {
      return replaced.isEmpty() ? null : replaced;
    }
    return host.getenv(name);
  }

  /** Turns a copy of the process's environment into the Lisp's. */
  static void applyTo(Host host, Map<String, String> variables) {
    variables.putAll(host.environment);
    String locale = get(host, LOCALE);
    if (locale == null) {
      variables.remove(LOCALE);
    } else {
      variables.put(LOCALE, locale);
    }
  }
}
