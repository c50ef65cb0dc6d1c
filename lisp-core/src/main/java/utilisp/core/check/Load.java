package utilisp.core.check;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call that loads a file.
 *
 * @param function one of {@link #FUNCTIONS}
 * @param name the argument; null if the program computes it
 */
record Load(String function, @Nullable String name, Context context) {
  /** Those that programs call by their names. */
  static final Set<String> BY_NAME = Set.of("require", "exfile", "include-file", "loadfile");

  static final Set<String> FUNCTIONS =
      Stream.concat(BY_NAME.stream(), Stream.of("package-load:file"))
          .collect(Collectors.toUnmodifiableSet());

  boolean isRequire() {
    return function.equals("require");
  }

  private boolean takesWholeName() {
    return function.equals("exfile") || function.equals("include-file");
  }

  @Nullable SourceFile find(SourceFiles files) {
    if (name == null) {
      return null;
    }
    SourceFile from = context.facts().file;
    return isRequire()
        ? files.library(name, from)
        : files.loadedBy(takesWholeName() ? name : name + ".l", from);
  }
}
