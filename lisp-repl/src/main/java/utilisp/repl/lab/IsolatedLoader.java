package utilisp.repl.lab;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import utilisp.core.vm.Host;
import utilisp.repl.UsageException;
import utilisp.repl.lab.RunFigures.WordCounts;
import utilisp.repl.record.RewritingLoader;
import utilisp.repl.record.WordCounter;

/**
 * A private copy of our classes, for the runs of one collector. Collectors that shared classes
 * would not be timed fairly: the later ones would pay for barriers that the JVM no longer inlines.
 */
final class IsolatedLoader extends ClassLoader {
  /** What passes between a runner and its caller. */
  private static final Set<String> SHARED =
      Stream.of(
              Host.class,
              ProgramRunner.class,
              RunFigures.class,
              WordCounts.class,
              UsageException.class)
          .map(Class::getName)
          .collect(toUnmodifiableSet());

  private IsolatedLoader() {
    super(IsolatedLoader.class.getClassLoader());
  }

  /** A runner that shares no code with any other. */
  static ProgramRunner newRunner() {
    try {
      Class<?> copy = new IsolatedLoader().loadClass(MeasuringRunner.class.getName());
      return (ProgramRunner) copy.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load our own classes again", e);
    }
  }

  /**
   * A runner whose heaps count the words that are read and written, and so are slow. A plug-in need
   * not be rewritten: it reaches the heap only through our classes.
   */
  static ProgramRunner newCountingRunner() {
    RewritingLoader loader = new RewritingLoader(new WordCounter(), SHARED::contains, Map.of());
    return (ProgramRunner) loader.instantiate(MeasuringRunner.class);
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
