package utilisp.gc.collector.plugin;

import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.plugin.CollectorInfo;
import utilisp.gc.plugin.IncrementalCollector;
import utilisp.gc.plugin.PluginCollector;
import utilisp.gc.plugin.PluginHeap;
import utilisp.gc.verify.BrokenHeapException;

/** One collector of a plug-in, with the code that it came from. */
public final class PluginPlan implements CollectorPlan {
  private static final int MAX_SPACES = 8;
  private static final int CALLS_SHOWN = 6;

  /** What the class file of an annotated class holds. */
  private static final String ANNOTATION = CollectorInfo.class.descriptorString();

  private final Constructor<? extends PluginCollector> constructor;
  private final CollectorInfo info;
  private final Map<String, byte[]> classFiles;
  private final Map<String, String> sources;

  private PluginPlan(Class<?> type, Map<String, byte[]> classFiles, Map<String, String> sources) {
    this.classFiles = classFiles;
    this.sources = sources;
    info = type.getAnnotation(CollectorInfo.class);
    constructor = constructorOf(type);
    if (!info.name().matches("[a-z][a-z0-9-]*") || info.name().equals("all")) {
      throw refusal(
          type,
          "cannot be named '"
              + info.name()
              + "': use lower-case letters, digits and hyphens, and not 'all'");
    }
    if (info.spaces() < 1 || info.spaces() > MAX_SPACES) {
      throw refusal(type, "must have from 1 to " + MAX_SPACES + " spaces");
    }
  }

  /**
   * The collectors among a plug-in's classes, in the order of their classes' names.
   *
   * @param loader defines those classes
   * @param classFiles by binary name
   * @param sources by file name
   * @throws IllegalArgumentException if an annotated class cannot serve as a collector
   */
  public static List<PluginPlan> findAll(
      ClassLoader loader, Map<String, byte[]> classFiles, Map<String, String> sources) {
    List<PluginPlan> plans = new ArrayList<>();
    for (Map.Entry<String, byte[]> file : new TreeMap<>(classFiles).entrySet()) {
      if (new String(file.getValue(), StandardCharsets.ISO_8859_1).contains(ANNOTATION)) {
        try {
          Class<?> type = Class.forName(file.getKey(), false, loader);
          if (type.isAnnotationPresent(CollectorInfo.class)) {
            plans.add(new PluginPlan(type, classFiles, sources));
          }
        } catch (ClassNotFoundException | LinkageError e) {
          throw new IllegalArgumentException(
              "cannot load the class " + file.getKey() + ": " + e, e);
        }
      }
    }
    return plans;
  }

  private static Constructor<? extends PluginCollector> constructorOf(Class<?> type) {
    if (!PluginCollector.class.isAssignableFrom(type) || Modifier.isAbstract(type.getModifiers())) {
      throw refusal(
          type, "must extend PluginCollector or IncrementalCollector, and not be abstract");
    }
    try {
      Constructor<? extends PluginCollector> constructor =
          type.asSubclass(PluginCollector.class).getDeclaredConstructor(PluginHeap.class);
      constructor.setAccessible(true);
      return constructor;
    } catch (NoSuchMethodException _) {
      throw refusal(type, "needs a constructor that takes just a PluginHeap");
    }
  }

  private static IllegalArgumentException refusal(Class<?> type, String problem) {
    return new IllegalArgumentException("the collector " + type.getName() + " " + problem);
  }

  /** The class files of the whole plug-in, by binary name. */
  public Map<String, byte[]> classFiles() {
    return classFiles;
  }

  /** Its source files by name, as far as it came with them. */
  public Map<String, String> sources() {
    return sources;
  }

  @Override
  public String heapName() {
    return "fusuma";
  }

  @Override
  public String collectorName() {
    return info.name();
  }

  @Override
  public String description() {
    return info.description();
  }

  /** A plug-in traces in its own way. */
  @Override
  public boolean marks() {
    return false;
  }

  @Override
  public Heap newHeap(HeapOptions options) {
    return new PluginHost(options, new GcMonitor(this), this).heap();
  }

  int spaces() {
    return info.spaces();
  }

  boolean isIncremental() {
    return IncrementalCollector.class.isAssignableFrom(constructor.getDeclaringClass());
  }

  PluginCollector newCollector(PluginHeap heap) {
    try {
      return constructor.newInstance(heap);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw failure(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Returns what to throw when the plug-in has crashed or broken a rule. It shows its lines. */
  BrokenHeapException failure(Throwable cause) {
    String problem = cause instanceof BrokenRule ? cause.getMessage() : cause.toString();
    StringBuilder report =
        new StringBuilder("the collector " + info.name() + " failed: " + problem);
    Arrays.stream(cause.getStackTrace())
        .filter(call -> classFiles.containsKey(call.getClassName()))
        .distinct()
        .limit(CALLS_SHOWN)
        .forEach(call ->
            report.append(
                "\n  at "
                    + call.getFileName()
                    + ":"
                    + call.getLineNumber()
                    + ", in "
                    + call.getMethodName()));
    return new BrokenHeapException(report.toString(), -1);
  }

  @Override
  public String toString() {
    return heapName() + " " + collectorName();
  }
}
