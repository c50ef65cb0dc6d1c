package utilisp.repl.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import utilisp.core.stream.FileNames;
import utilisp.gc.CollectorKind;
import utilisp.gc.CollectorPlan;
import utilisp.gc.collector.plugin.PluginPlan;
import utilisp.repl.UsageException;

/** Finds the collectors of {@code .java} files and jars. */
public final class Plugins {
  private static final String SOURCE = ".java";
  private static final String CLASS = ".class";

  private Plugins() {}

  /**
   * The bundled collectors, and after them those of the files.
   *
   * @throws UsageException if a file cannot be read or compiled, or adds no usable collector
   */
  public static List<CollectorPlan> addTo(List<String> files, Path workingFolder) {
    List<CollectorPlan> all = new ArrayList<>(List.of(CollectorKind.values()));
    for (String file : files.stream().distinct().toList()) {
      for (CollectorPlan plan : load(file, workingFolder)) {
        if (all.stream().anyMatch(other -> other.collectorName().equals(plan.collectorName()))) {
          throw refusal(file, "there is a collector named '" + plan.collectorName() + "' already");
        }
        all.add(plan);
      }
    }
    return List.copyOf(all);
  }

  private static List<PluginPlan> load(String file, Path workingFolder) {
    Map<String, byte[]> classFiles = new HashMap<>();
    Map<String, String> sources = new HashMap<>();
    try {
      Path path = workingFolder.resolve(file);
      if (file.endsWith(SOURCE)) {
        String text = textOf(Files.readAllBytes(path));
        sources.put(String.valueOf(path.getFileName()), text);
        classFiles.putAll(compile(file, text));
      } else {
        readJar(path, classFiles, sources);
      }
      List<PluginPlan> plans =
          PluginPlan.findAll(new PluginLoader(classFiles), classFiles, sources);
      if (plans.isEmpty()) {
        throw refusal(file, "no class in it has the annotation @CollectorInfo");
      }
      return plans;
    } catch (ZipException _) {
      throw refusal(file, "it is neither a .java file nor a jar");
    } catch (IOException e) {
      throw refusal(file, FileNames.reason(e));
    } catch (IllegalArgumentException e) {
      throw refusal(file, String.valueOf(e.getMessage()));
    }
  }

  /** The compiler's interface may be missing too, so nothing of it is touched before this test. */
  private static Map<String, byte[]> compile(String file, String text) {
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw refusal(file, "this Java has no compiler; run on a JDK, or give the plug-in as a jar");
    }
    return PluginCompiler.compile(file, text);
  }

  private static void readJar(
      Path path, Map<String, byte[]> classFiles, Map<String, String> sources) throws IOException {
    if (Files.isDirectory(path)) {
      throw new ZipException("a folder");
    }
    try (ZipFile jar = new ZipFile(path.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        try (InputStream in = jar.getInputStream(entry)) {
          if (name.endsWith(CLASS) && !name.startsWith("META-INF/")) {
            String binaryName = name.substring(0, name.length() - CLASS.length()).replace('/', '.');
            classFiles.put(binaryName, in.readAllBytes());
          } else if (name.endsWith(SOURCE)) {
            sources.put(name.substring(name.lastIndexOf('/') + 1), textOf(in.readAllBytes()));
          }
        }
      }
    }
  }

  /** Without the byte order mark, which the compiler refuses. */
  private static String textOf(byte[] bytes) {
    return new String(bytes, UTF_8).replaceFirst("^\uFEFF", "");
  }

  static UsageException refusal(String file, String problem) {
    return new UsageException("cannot use the plug-in " + file + ": " + problem);
  }
}
