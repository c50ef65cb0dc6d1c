package utilisp.repl.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import utilisp.gc.plugin.CollectorInfo;
import utilisp.gc.plugin.IncrementalCollector;
import utilisp.gc.plugin.PluginCollector;
import utilisp.gc.plugin.PluginHeap;

/** Compiles one source file in memory, against the Java platform and the plug-ins' interface. */
final class PluginCompiler {
  private static final List<Class<?>> INTERFACE =
      List.of(
          CollectorInfo.class, IncrementalCollector.class, PluginCollector.class, PluginHeap.class);

  /** A replay shows the names of locals. */
  private static final List<String> OPTIONS = List.of("-g", "-proc:none");

  private static final int ERRORS_SHOWN = 10;

  private PluginCompiler() {}

  /** The class files by binary name. */
  static Map<String, byte[]> compile(String file, String text) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> findings = new DiagnosticCollector<>();
    try (MemoryFiles files =
        new MemoryFiles(compiler.getStandardFileManager(findings, Locale.ROOT, UTF_8))) {
      List<Source> sources = List.of(new Source(file, text));
      if (!compiler.getTask(Writer.nullWriter(), files, findings, OPTIONS, null, sources).call()) {
        throw Plugins.refusal(file, "it does not compile" + errors(file, text, findings));
      }
      return files.compiled;
    } catch (IOException e) {
      throw Plugins.refusal(file, "the compiler failed: " + e.getMessage());
    }
  }

  private static String errors(
      String file, String text, DiagnosticCollector<JavaFileObject> findings) {
    StringBuilder report = new StringBuilder();
    findings.getDiagnostics().stream()
        .filter(finding -> finding.getKind() == Diagnostic.Kind.ERROR)
        .limit(ERRORS_SHOWN)
        .forEach(error -> report.append("\n").append(describe(file, text, error)));
    return report.toString();
  }

  /** The place and the message, then the line with a mark below the fault. */
  private static String describe(String file, String text, Diagnostic<?> error) {
    String message = error.getMessage(Locale.ROOT);
    if (error.getPosition() == Diagnostic.NOPOS) {
      return file + ": " + message;
    }
    int position = (int) Math.min(error.getPosition(), text.length());
    int lineStart = text.lastIndexOf('\n', position - 1) + 1;
    String line = text.substring(lineStart).lines().findFirst().orElse("");
    String margin = text.substring(lineStart, position).replaceAll("[^\t]", " ");
    return file + ":" + error.getLineNumber() + ": " + message + "\n" + line + "\n" + margin + "^";
  }

  private static URI uriOf(String name) {
    return URI.create("memory:/" + URLEncoder.encode(name, UTF_8).replace("+", "%20"));
  }

  private static final class Source extends SimpleJavaFileObject {
    private final String text;

    Source(String file, String text) {
      super(uriOf(file), Kind.SOURCE);
      this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    /** The file need not be named after its public class. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return kind == Kind.SOURCE && !simpleName.endsWith("-info");
    }
  }

  private static final class InterfaceClass extends SimpleJavaFileObject {
    private final Class<?> type;

    InterfaceClass(Class<?> type) {
      super(uriOf(type.getName()), Kind.CLASS);
      this.type = type;
    }

    @Override
    public InputStream openInputStream() {
      return Objects.requireNonNull(type.getResourceAsStream(type.getSimpleName() + ".class"));
    }
  }

  /** A class path of the interface alone, and output to a map. */
  private static final class MemoryFiles extends ForwardingJavaFileManager<JavaFileManager> {
    final Map<String, byte[]> compiled = new HashMap<>();

    MemoryFiles(JavaFileManager platform) {
      super(platform);
    }

    @Override
    public Iterable<JavaFileObject> list(
        Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
        throws IOException {
      if (location != StandardLocation.CLASS_PATH) {
        return super.list(location, packageName, kinds, recurse);
      }
      return INTERFACE.stream()
          .filter(type -> type.getPackageName().equals(packageName))
          .<JavaFileObject>map(InterfaceClass::new)
          .toList();
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
      return file instanceof InterfaceClass ours
          ? ours.type.getName()
          : super.inferBinaryName(location, file);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(uriOf(name), kind) {
        @Override
        public OutputStream openOutputStream() {
          return new ByteArrayOutputStream() {
            @Override
            public void close() {
              compiled.put(name, toByteArray());
            }
          };
        }
      };
    }
  }
}
