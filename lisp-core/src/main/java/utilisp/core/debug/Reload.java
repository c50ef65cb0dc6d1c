package utilisp.core.debug;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.source.LoadedFile;
import utilisp.core.source.SourceMap;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.RootScope;

/**
 * Loads again the files whose text has changed. It compares the texts, since two saves may fall
 * within one tick of a file system's clock.
 */
final class Reload {
  private Reload() {}

  /** Returns the list of their names. A file comes after those that it loaded itself. */
  static int changedFiles(Vm vm) {
    SourceMap map = SourceMap.of(vm);
    List<LoadedFile> changed = new ArrayList<>();
    List<Source> sources = new ArrayList<>();
    for (LoadedFile file : map.files()) {
      Source source = file.isScript() ? null : read(vm, file);
      if (source != null && !file.text().equalsBytes(source.bytes())) {
        changed.add(file);
        sources.add(source);
      }
    }
    try (RootScope scope = vm.openScope()) {
      ListBuilder names = new ListBuilder(vm.heap, scope);
      for (int i = 0; i < changed.size(); i++) {
        // One that was loaded before it may have loaded it already.
        if (map.files().contains(changed.get(i))) {
          Loader.loadAgain(vm, sources.get(i), changed.get(i));
        }
        names.add(Boxes.newString(vm.heap, sources.get(i).name()));
      }
      return names.list();
    }
  }

  /** Null if the file is gone, or is a device or a pipe, which cannot be read twice. */
  private static @Nullable Source read(Vm vm, LoadedFile file) {
    Path path = file.text().path();
    if (path == null || !vm.host.allowsFiles || !Files.isRegularFile(path)) {
      return null;
    }
    try {
      return Source.file(vm, file.text().name(), path);
    } catch (IOException e) {
      Remarks.say(vm, "; cannot reload " + file.text().name() + ": " + FileNames.reason(e));
      return null;
    }
  }
}
