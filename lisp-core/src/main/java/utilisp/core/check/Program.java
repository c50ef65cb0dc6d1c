package utilisp.core.check;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A file with all that it loads. */
final class Program {
  private final List<Facts> files;
  private final List<SourceFile> preloaded;
  private final BitSet changedSyntax;

  /** Each load that was followed, with what it found. */
  private final Map<Load, Optional<SourceFile>> loads;

  /** {@code changedSyntax} has the characters that the program makes the reader treat otherwise. */
  Program(
      List<Facts> files,
      List<SourceFile> preloaded,
      BitSet changedSyntax,
      Map<Load, Optional<SourceFile>> loads) {
    this.loads = loads;
    this.files = files;
    this.preloaded = preloaded;
    this.changedSyntax = changedSyntax;
  }

  SourceFile root() {
    return files.get(0).file;
  }

  /** The root's facts first. */
  List<Facts> files() {
    return files;
  }

  /** The same without the bundled libraries. */
  List<Facts> ownFiles() {
    return files.stream().filter(facts -> facts.file.path() != null).toList();
  }

  /** The files that were loaded beforehand, for their macros and read macros. */
  List<SourceFile> preloaded() {
    return preloaded;
  }

  /** Whether all of its loads would find the same text now. */
  boolean isCurrent(SourceFiles sources) {
    return loads.entrySet().stream()
        .allMatch(load -> Optional.ofNullable(load.getKey().find(sources)).equals(load.getValue()));
  }

  boolean contains(SourceFile file) {
    return files.stream().anyMatch(facts -> facts.file == file);
  }

  boolean changesSyntax() {
    return !changedSyntax.isEmpty();
  }

  /** Whether a name would have been read in another way after this program. */
  boolean changesSyntaxOf(String name) {
    return name.chars().anyMatch(changedSyntax::get);
  }
}
