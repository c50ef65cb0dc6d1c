package utilisp.repl.record;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A second copy of our classes, in which those of {@code lisp-gc} and of plug-ins tell an observer
 * of each access to an {@code int[]}. Code in the copy and code outside it can pass each other only
 * the JDK's types, this package's, and those that the caller names as shared.
 */
public final class RewritingLoader extends ClassLoader {
  private static final String OURS = "utilisp.";
  private static final String COLLECTORS = "utilisp.gc.";
  private static final Set<String> ALWAYS_SHARED =
      Set.of(
          RewritingLoader.class.getName(),
          ArrayObserver.class.getName(),
          RewrittenSite.class.getName(),
          WordCounter.class.getName());

  private final ArrayObserver observer;
  private final Predicate<String> shared;
  private final Map<String, byte[]> pluginClasses;
  private final Rewriter rewriter;

  /**
   * Loads nothing yet.
   *
   * @param shared given a class's binary name, whether the copy uses the ordinary class
   * @param pluginClasses class files by binary name
   */
  public RewritingLoader(
      ArrayObserver observer, Predicate<String> shared, Map<String, byte[]> pluginClasses) {
    super(RewritingLoader.class.getClassLoader());
    this.observer = observer;
    this.shared = shared;
    this.pluginClasses = pluginClasses;
    rewriter = new Rewriter(observer.wantsSites());
  }

  /** For {@link Probes}, which as a class of the copy is outside this package at run time. */
  public ArrayObserver observer() {
    return observer;
  }

  /** For {@link Probes}. */
  public RewrittenSite site(int number) {
    return rewriter.site(number);
  }

  /** Whether the class of this binary name reports its accesses. */
  public boolean rewrites(String name) {
    return pluginClasses.containsKey(name) || (name.startsWith(COLLECTORS) && !shared.test(name));
  }

  /** An object of the copy of a public class, made by its public constructor without arguments. */
  public Object instantiate(Class<?> original) {
    try {
      return loadClass(original.getName()).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load our own classes again", e);
    }
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    boolean copied = name.startsWith(OURS) && !ALWAYS_SHARED.contains(name) && !shared.test(name);
    if (!copied && !pluginClasses.containsKey(name)) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded == null ? findClass(name) : loaded;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] original = pluginClasses.containsKey(name) ? pluginClasses.get(name) : classFile(name);
    byte[] code = rewrites(name) ? rewriter.rewrite(original) : original;
    return defineClass(name, code, 0, code.length);
  }

  private byte[] classFile(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
