package utilisp.repl.test;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import utilisp.repl.UsageException;

/**
 * Waits until a change touches a test file, by what that has loaded. It polls, which works on every
 * file system and with editors that save by renaming.
 */
final class ChangeWatch {
  private static final Duration POLL = Duration.ofMillis(150);

  /**
   * A file that changes during so many runs in a row is taken for one that the tests write. Nothing
   * else tells their writes, or those of a command that they call, from an editor's.
   */
  private static final int MAX_RUNS_WITH_CHANGE = 3;

  /**
   * @param causes the files that have changed, appeared or gone
   * @param touchedFiles the test files to run again
   * @param allFiles the test files that there are now
   */
  record Change(SortedSet<String> causes, List<String> touchedFiles, List<String> allFiles) {}

  private final List<String> operands;
  private final Path folder;

  /** For each test file, what it has loaded, itself included. */
  private final Map<String, Map<Path, FileStamp>> sources = new HashMap<>();

  /** The test files whose run is still owed, since {@code --fail-fast} stopped before them. */
  private final Set<String> owed = new HashSet<>();

  /** For each file, how many runs have changed it since a run that loaded it changed nothing. */
  private final Multiset<Path> runsWithChange = HashMultiset.create();

  ChangeWatch(List<String> operands, Path folder) {
    this.operands = operands;
    this.folder = folder;
  }

  /** Called before these files are run. */
  void willRun(List<String> files) {
    for (String file : files) {
      Path path = folder.resolve(file);
      sources.put(file, new HashMap<>(Map.of(path, FileStamp.of(path))));
    }
    owed.addAll(files);
  }

  /** Returns the files that the tests seem to write themselves, whose change starts no run. */
  SortedSet<String> hasRun(List<SuiteJob> jobs) {
    for (SuiteJob job : jobs) {
      sources.computeIfAbsent(job.suite.file, file -> new HashMap<>()).putAll(job.sources);
      owed.remove(job.suite.file);
    }
    Map<Path, FileStamp> changed = new HashMap<>();
    look(changed);
    if (changed.isEmpty()) {
      jobs.forEach(job -> runsWithChange.elementSet().removeAll(job.sources.keySet()));
    }
    SortedSet<String> written = new TreeSet<>();
    changed.forEach((path, stamp) -> {
      runsWithChange.add(path);
      if (runsWithChange.count(path) >= MAX_RUNS_WITH_CHANGE) {
        sources.values().forEach(known -> known.replace(path, stamp));
        written.add(TestFiles.shortName(path, folder));
      }
    });
    return written;
  }

  /** Returns once a change has been seen twice alike, so that the editor has finished saving. */
  Change await() throws InterruptedException {
    Map<Path, FileStamp> seenBefore = Map.of();
    while (true) {
      Thread.sleep(POLL.toMillis());
      Map<Path, FileStamp> seen = new HashMap<>();
      Change change = look(seen);
      if (!seen.isEmpty() && seen.equals(seenBefore)) {
        sources.keySet().retainAll(Set.copyOf(change.allFiles()));
        return change;
      }
      seenBefore = seen;
    }
  }

  /** Puts the new stamp of each changed file into the map. */
  private Change look(Map<Path, FileStamp> changed) {
    List<String> all = testFiles();
    List<String> touched = new ArrayList<>();
    for (String file : all) {
      boolean isTouched = owed.contains(file);
      Map<Path, FileStamp> known =
          sources.getOrDefault(file, Map.of(folder.resolve(file), FileStamp.OUTDATED));
      for (Map.Entry<Path, FileStamp> source : known.entrySet()) {
        FileStamp now = FileStamp.of(source.getKey());
        if (!now.equals(source.getValue())) {
          changed.put(source.getKey(), now);
          isTouched = true;
        }
      }
      if (isTouched) {
        touched.add(file);
      }
    }
    for (String gone : Sets.difference(sources.keySet(), Set.copyOf(all))) {
      changed.put(folder.resolve(gone), FileStamp.OUTDATED);
    }
    SortedSet<String> causes = new TreeSet<>();
    changed.keySet().forEach(path -> causes.add(TestFiles.shortName(path, folder)));
    return new Change(causes, touched, all);
  }

  /** While a named path cannot be read, the files stay those that they were. */
  private List<String> testFiles() {
    try {
      return TestFiles.under(operands, folder);
    } catch (UsageException _) {
      return sources.keySet().stream().sorted().toList();
    }
  }
}
