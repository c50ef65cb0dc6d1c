package utilisp.repl.plugin;

import java.util.Map;
import utilisp.gc.plugin.PluginCollector;

/** Defines a plug-in's classes. They see the Java platform and our interface, and nothing else. */
final class PluginLoader extends ClassLoader {
  private static final String INTERFACE = PluginCollector.class.getPackageName() + ".";

  private final Map<String, byte[]> classFiles;

  PluginLoader(Map<String, byte[]> classFiles) {
    super(ClassLoader.getPlatformClassLoader());
    this.classFiles = classFiles;
    setDefaultAssertionStatus(true);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.startsWith(INTERFACE)) {
      return Class.forName(name, false, PluginCollector.class.getClassLoader());
    }
    byte[] code = classFiles.get(name);
    if (code == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, code, 0, code.length);
  }
}
