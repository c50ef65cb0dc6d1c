package utilisp.repl.lab;

import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.function.BiFunction;
import utilisp.core.vm.Host;
import utilisp.repl.UsageException;

/**
 * A private copy of our classes, for a run that is timed. Collectors that shared classes would not
 * be timed fairly: the first would pay for warming the JVM up, and the later ones for barriers that
 * it can no longer inline.
 */
final class Isolation extends ClassLoader {
  /** What passes between a trial and its caller. */
  private static final Set<String> SHARED =
      Set.of(Host.class.getName(), RunFigures.class.getName(), UsageException.class.getName());

  private Isolation() {
    super(Isolation.class.getClassLoader());
  }

  /** A {@link MeasuredRun} that shares no code with any other. */
  @SuppressWarnings("unchecked")
  static BiFunction<Host, String, RunFigures> newRun() {
    try {
      Class<?> copy = new Isolation().loadClass(MeasuredRun.class.getName());
      return (BiFunction<Host, String, RunFigures>) copy.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load our own classes again", e);
    }
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("utilisp.") || SHARED.contains(name)) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded == null ? findClass(name) : loaded;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
