package utilisp.core.check;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file with all that it loads. */
final class Program {
  /** A load, and what it found. */
  record Followed(Load load, @Nullable SourceFile found) {}

  private final List<Facts> files;
  private final List<SourceFile> preloaded;
  private final BitSet changedSyntax;

  private final List<Followed> loads;
  private final Set<SourceFile> sources = new HashSet<>();

  /** {@code changedSyntax} has the characters that the program makes the reader treat otherwise. */
  Program(
      List<Facts> files, List<SourceFile> preloaded, BitSet changedSyntax, List<Followed> loads) {
    this.loads = loads;
    this.files = files;
    this.preloaded = preloaded;
    this.changedSyntax = changedSyntax;
    files.forEach(facts -> sources.add(facts.file));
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
  boolean isCurrent(SourceFiles reader) {
    return loads.stream().allMatch(followed -> followed.load().find(reader) == followed.found());
  }

  boolean contains(SourceFile file) {
    return sources.contains(file);
  }

  boolean changesSyntax() {
    return !changedSyntax.isEmpty();
  }

  /** Whether a name would have been read in another way after this program. */
  boolean changesSyntaxOf(String name) {
    return name.chars().anyMatch(changedSyntax::get);
  }
}
