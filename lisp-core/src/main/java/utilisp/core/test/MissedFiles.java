package utilisp.core.test;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import utilisp.core.vm.Vm;

/** The source files that a Lisp has looked for in vain, whose coming would change what it does. */
public final class MissedFiles {
  private final Set<Path> paths = new HashSet<>();

  private MissedFiles() {}

  /** Returns the set in which they are gathered from now on. */
  public static Set<Path> gather(Vm vm) {
    return vm.parts.put(MissedFiles.class, new MissedFiles()).paths;
  }

  /** Does nothing unless they are being gathered. */
  public static void note(Vm vm, Path file) {
    MissedFiles missed = vm.parts.get(MissedFiles.class);
    if (missed != null) {
      missed.paths.add(file);
    }
  }
}
