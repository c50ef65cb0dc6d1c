package utilisp.core.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;

/**
 * Checks files. It remembers the programs of its last check, so that one whose files are unchanged
 * is not read again. It belongs to one thread, which needs as much stack as a Lisp's.
 */
public final class Checker {
  /** Macros that one file makes with those of another take a round each. */
  private static final int MOST_ROUNDS = 3;

  /**
   * A folder such as {@code /tmp} may hold any amount of text that has nothing to do with a file.
   */
  private static final int MOST_NEIGHBOUR_BYTES = 2 << 20;

  private static final int MOST_NEIGHBOURS = 200;

  private final SourceFiles files;
  private final Function<HeapOptions, Heap> heaps;

  /**
   * The programs of the last check, and of this one, by their preloaded files and then their root.
   */
  private Map<List<SourceFile>, Program> remembered = new HashMap<>();

  private Map<List<SourceFile>, Program> used = new HashMap<>();

  /** Each program is read into a Lisp of its own, on a new heap from {@code heaps}. */
  public Checker(SourceFiles files, Function<HeapOptions, Heap> heaps) {
    this.files = files;
    this.heaps = heaps;
  }

  /**
   * Checks the files and those that they load. The files beside them are consulted for the names
   * that they lack: always if {@code thorough}, and else only if there would be a finding.
   */
  public Analysis check(List<SourceFile> named, boolean thorough) {
    remembered = used;
    used = new HashMap<>();
    List<Program> programs = new ArrayList<>();
    addPrograms(named, programs);
    Set<SourceFile> checked = new LinkedHashSet<>(named);
    programs.forEach(program -> program.ownFiles().forEach(facts -> checked.add(facts.file)));
    Analysis analysis = thorough ? null : relate(programs, checked);
    if (analysis != null && analysis.findings().isEmpty()) {
      return analysis;
    }
    boolean added = addPrograms(neighbours(named), programs);
    return analysis == null || added ? relate(programs, checked) : analysis;
  }

  private List<SourceFile> neighbours(List<SourceFile> named) {
    Set<Path> folders = new HashSet<>();
    List<SourceFile> neighbours = new ArrayList<>();
    long bytes = 0;
    for (SourceFile file : named) {
      for (SourceFile other :
          folders.add(files.folderOf(file)) ? files.neighbours(file) : List.<SourceFile>of()) {
        if (bytes + other.bytes.length <= MOST_NEIGHBOUR_BYTES
            && neighbours.size() < MOST_NEIGHBOURS
            && !named.contains(other)) {
          bytes += other.bytes.length;
          neighbours.add(other);
        }
      }
    }
    return neighbours;
  }

  /** Adds a program for each file that none loads; returns whether there was any. */
  private boolean addPrograms(List<SourceFile> roots, List<Program> programs) {
    List<SourceFile> loadersFirst = new ArrayList<>(roots);
    Set<SourceFile> loaders = new HashSet<>(roots);
    loaders.removeIf(file -> Load.FUNCTIONS.stream().noneMatch(file::mentions));
    loadersFirst.sort(Comparator.comparing(file -> !loaders.contains(file)));
    boolean added = false;
    for (SourceFile root : loadersFirst) {
      if (programs.stream().noneMatch(program -> program.contains(root))) {
        Program program = load(root, List.of());
        programs.removeIf(part -> program.contains(part.root()));
        programs.add(program);
        added = true;
      }
    }
    return added;
  }

  /** Reads the programs again that turn out to need the macros of others. */
  private Analysis relate(List<Program> programs, Set<SourceFile> checked) {
    for (int round = 0; ; round++) {
      Relations relations =
          new Relations(List.copyOf(programs), program -> checked.contains(program.root()));
      Set<Program> relevant = new HashSet<>();
      for (Program program : programs) {
        if (!relevant.contains(program) && checked.stream().anyMatch(program::contains)) {
          relevant.addAll(relations.around(program.root()));
        }
      }
      boolean changed = false;
      for (int i = 0; i < programs.size() && round < MOST_ROUNDS; i++) {
        Program program = programs.get(i);
        List<SourceFile> needed = relations.toPreload(program);
        if (relevant.contains(program) && !program.preloaded().containsAll(needed)) {
          programs.set(i, load(program.root(), needed));
          changed = true;
        }
      }
      if (!changed) {
        return new Analysis(relations, checked);
      }
    }
  }

  private Program load(SourceFile root, List<SourceFile> preloaded) {
    List<SourceFile> recipe = new ArrayList<>(preloaded);
    recipe.add(root);
    Program program = remembered.get(recipe);
    if (program == null || !program.isCurrent(files)) {
      program = ProgramLoader.load(root, preloaded, files, heaps);
    }
    used.put(recipe, program);
    return program;
  }
}
