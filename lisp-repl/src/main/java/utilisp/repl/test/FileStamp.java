package utilisp.repl.test;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.load.Source;
import utilisp.core.source.SourceMap;
import utilisp.core.source.SourceText;
import utilisp.core.vm.Vm;

/** What tells one saved state of a file from another. */
record FileStamp(@Nullable FileTime modified, long size, @Nullable Object identity) {
  private static final FileStamp MISSING = new FileStamp(null, -1, null);

  /** Equal to the stamp of no file, present or missing. */
  static final FileStamp OUTDATED = new FileStamp(null, -2, null);

  static FileStamp of(Path file) {
    try {
      BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
      return new FileStamp(found.lastModifiedTime(), found.size(), found.fileKey());
    } catch (IOException _) {
      return MISSING;
    }
  }

  /**
   * The stamps of the files that a Lisp has loaded or missed. One that was saved anew while the
   * Lisp ran gets a stamp that is out of date already.
   */
  static Map<Path, FileStamp> ofSources(Vm vm, Set<Path> missed) {
    Map<Path, FileStamp> stamps = new HashMap<>();
    missed.forEach(file -> stamps.put(file, of(file)));
    for (SourceText text : SourceMap.of(vm).texts()) {
      Path file = text.path();
      if (file != null) {
        FileStamp stamp = of(file);
        stamps.put(file, hasOtherText(vm, file, text) ? OUTDATED : stamp);
      }
    }
    return stamps;
  }

  private static boolean hasOtherText(Vm vm, Path file, SourceText loaded) {
    try {
      return Files.isRegularFile(file)
          && !loaded.equalsBytes(Source.file(vm, loaded.name(), file).bytes());
    } catch (IOException _) {
      return false;
    }
  }
}
