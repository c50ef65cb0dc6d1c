package utilisp.processor;

import java.util.List;

/**
 * One name of a built-in, with all that its annotation and its method say.
 *
 * @param takesArgs whether the method gets its arguments as one {@code Args}
 * @param maxArgs {@link #UNLIMITED} if there is no limit
 */
record Declaration(
    String name,
    String usage,
    String help,
    String chapter,
    boolean macro,
    boolean pure,
    boolean readsOnly,
    boolean hidden,
    String owner,
    String method,
    boolean takesArgs,
    boolean returnsBoolean,
    int minArgs,
    int maxArgs) {

  static final int UNLIMITED = -1;

  /** The words of a usage such as {@code str [start [end]]}. */
  static List<String> parameters(String usage) {
    return usage.isBlank() ? List.of() : List.of(usage.trim().split(" +", -1));
  }

  static int minArgs(String usage) {
    return (int)
            parameters(usage).stream()
                .takeWhile(p -> !p.startsWith("[") && !p.contains("..."))
                .count()
        + requiredAfterRun(usage);
  }

  /** Counts the {@code tail} of {@code x... tail}. */
  private static int requiredAfterRun(String usage) {
    int run = usage.lastIndexOf("...");
    return run < 0
        ? 0
        : (int)
            parameters(usage.substring(run + "...".length())).stream()
                .filter(p -> !p.contains("[") && !p.contains("]"))
                .count();
  }

  static int maxArgs(String usage) {
    return usage.contains("...") ? UNLIMITED : parameters(usage).size();
  }
}
