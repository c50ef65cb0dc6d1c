package utilisp.core.vm;

import java.util.List;

/**
 * What one {@link Builtin} declares, under one of its names.
 *
 * @param maxArgs -1 if there is no limit
 */
public record BuiltinInfo(
    String name,
    String usage,
    String help,
    String chapter,
    boolean macro,
    boolean pure,
    boolean readsOnly,
    int minArgs,
    int maxArgs,
    Method method) {

  /** The Java method, for compiled code to call directly. */
  public record Method(String owner, String name, boolean takesArgs, boolean returnsBoolean) {}

  /** All that programs can name, indexed by their numbers. The hidden ones are numbered last. */
  public static List<BuiltinInfo> all() {
    return BuiltinCatalog.ALL.subList(0, BuiltinTable.FIRST_HIDDEN);
  }

  /** The built-in of a number, which may differ from build to build. */
  public static BuiltinInfo of(int id) {
    return BuiltinCatalog.ALL.get(id);
  }

  public boolean accepts(int count) {
    return count >= minArgs && (maxArgs < 0 || count <= maxArgs);
  }
}
