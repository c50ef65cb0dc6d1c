package utilisp.core;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;

/**
 * A file of cases. A case is a form that starts in column 0 and indents its further lines. The
 * {@code ;=>} lines under it hold what it prints, and then its value or {@code error HANDLER
 * ARGUMENT}. The cases of a file share one Lisp.
 */
public final class CaseFile {
  private static final String EXPECT = ";=>";
  private static final String MARK = "\n<<case>>\n";

  /** If defined, it is called with {@code t} once a case is read, and with {@code nil} after it. */
  static final String OBSERVER = "case:observe";

  private static final String DRIVER =
      """
      (setq printlevel 0 printlength 0)
      (defun case:fail (case:handler case:argument)
        (throw 'case:done (list case:handler case:argument)))
      %s
      (defun case:tell (case:begins)
        (and (definedp 'case:observe) (case:observe case:begins)))
      (defun case:run (case:file case:left)
        (lets ((case:in (inopen (stream case:file))) (case:form) (case:error))
          (loop (princ "%s")
                (and (eq case:left 0) (exit))
                (setq case:left (sub1 case:left))
                (setq case:error (catch 'case:done
                                   (setq case:form (read case:in))
                                   (case:tell t)
                                   (print (eval case:form))
                                   nil))
                (case:tell nil)
                (cond (case:error
                       (princ "error ") (princ (car case:error)) (princ " ")
                       (print (cadr case:error)))))))
      (case:run "%s" %d)
      """;

  private static final String TRAP =
      "(setq %1$s '(lambda (case:x (case:where)) (case:fail '%1$s case:x)))";

  private record Case(int line, String text, List<String> expected) {}

  private final Path path;
  private final List<Case> cases = new ArrayList<>();

  private CaseFile(Path path) throws IOException {
    this.path = path;
    List<String> lines = Files.readAllLines(path);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.startsWith(EXPECT)) {
        cases
            .get(cases.size() - 1)
            .expected
            .add(line.substring(Math.min(line.length(), EXPECT.length() + 1)).stripTrailing());
      } else if (!line.isBlank() && ";\t ".indexOf(line.charAt(0)) < 0) {
        cases.add(new Case(i + 1, line, new ArrayList<>()));
      }
    }
  }

  static CaseFile at(String path) throws IOException {
    return new CaseFile(Path.of(path));
  }

  /** The case files in a folder of {@code tests}. */
  public static List<CaseFile> in(String folder) throws IOException {
    List<CaseFile> files = new ArrayList<>();
    try (Stream<Path> paths =
        Files.list(Path.of(System.getProperty("utilisp.root"), "tests", folder))) {
      for (Path path : paths.filter(p -> p.toString().endsWith(".l")).sorted().toList()) {
        files.add(new CaseFile(path));
      }
    }
    return files;
  }

  /**
   * Runs the cases in a fresh Lisp, and fails with all those that do not print what they should.
   */
  public void check(TestLisp lisp) {
    String traps =
        TestLisp.handlers().stream()
            .map(name -> TRAP.formatted(name.lispName()))
            .collect(Collectors.joining("\n"));
    String driver =
        DRIVER.formatted(
            traps, MARK, path.toAbsolutePath().toString().replace("\"", "\"\""), cases.size());
    try {
      lisp.run(() -> Loader.runScript(lisp.vm(), Source.text("driver.l", driver)));
    } catch (RuntimeException | AssertionError fault) {
      throw new AssertionError(placeReached(lisp.output()) + "\n" + fault, fault);
    }
    List<String> printed =
        Splitter.on(MARK).splitToList(lisp.output().replaceAll("([VR])#-?\\d+", "$1#"));
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < Math.min(cases.size(), printed.size() - 1); i++) {
      Case next = cases.get(i);
      List<String> got = printed.get(i + 1).lines().map(String::stripTrailing).toList();
      if (!got.equals(next.expected)) {
        failures.add(
            "%s:%d: %s%n  expected %s%n  got      %s"
                .formatted(this, next.line, next.text, next.expected, got));
      }
    }
    assertThat(cases).as("the cases of " + this).isNotEmpty();
    assertThat(failures).withFailMessage(() -> String.join("\n", failures)).isEmpty();
    assertThat(printed.size() - 2).as("cases run in " + this).isEqualTo(cases.size());
  }

  /** The last case that was begun, which the marks in the output tell. */
  private String placeReached(String output) {
    int begun = Splitter.on(MARK).splitToList(output).size() - 1;
    if (begun < 1 || begun > cases.size()) {
      return toString();
    }
    Case last = cases.get(begun - 1);
    return "%s:%d: %s".formatted(this, last.line, last.text);
  }

  @Override
  public String toString() {
    return path.getParent().getFileName() + "/" + path.getFileName();
  }
}
