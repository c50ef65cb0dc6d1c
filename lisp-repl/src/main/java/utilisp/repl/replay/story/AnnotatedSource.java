package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One source file of a collector, with the clauses that belong to its lines. */
final class AnnotatedSource {
  private static final String COMMENT = "// replay";
  private static final String CURSORS = "cursors ";
  private static final String AT = "at ";
  private static final Pattern EXPLANATION = Pattern.compile("((?:collector|pass) .*?): (.*)");
  private static final Pattern VARIABLE = Pattern.compile("\\{\\w+:([\\w.]+)}");

  /** What a plug-in's variables are taken to be addresses by, unless it lists its own. */
  private static final List<String> USUAL_CURSORS =
      List.of("scan", "free", "sweep", "slot", "from", "to");

  /** The heap that a plug-in calls knows what its writes mean. */
  private static final Set<LineRole> PLUGIN_ROLES =
      Set.of(LineRole.SAY, LineRole.NOTE, LineRole.ADD, LineRole.REMOVE, LineRole.CLEAR);

  final String path;
  final List<String> lines;

  /** The variables that hold addresses, to be shown where they point. */
  final List<String> cursors = new ArrayList<>();

  /** Those, and the variables that sentences use. */
  final List<String> watched = new ArrayList<>();

  final Map<String, String> explanations = new HashMap<>();

  /** What was said of this file and does not fit it. */
  final List<String> misfits = new ArrayList<>();

  private final Map<Integer, List<Clause>> clauses = new HashMap<>();

  private AnnotatedSource(String path, String text) {
    this.path = path;
    lines = text.lines().toList();
  }

  /** A file of ours, with its section of {@code sentences.txt}. */
  static AnnotatedSource of(String path, String text, List<String> entries) {
    AnnotatedSource source = new AnnotatedSource(path, text);
    List<Integer> statements = List.of();
    for (String entry : entries) {
      if (entry.startsWith(CURSORS)) {
        source.addCursors(entry);
      } else if (entry.startsWith(AT)) {
        statements = source.linesWith(entry.substring(AT.length()));
      } else {
        Clause clause = Clause.parse(entry);
        statements.forEach(line -> source.attach(clause, line));
      }
    }
    for (String variable : source.cursors) {
      if (!text.contains(variable.replaceFirst("\\..*", ""))) {
        source.misfits.add(path + ": no variable " + variable);
      }
    }
    return source;
  }

  /** A plug-in's file; a comment that cannot be understood is an error that names its line. */
  static AnnotatedSource ofPlugin(String path, String text) {
    AnnotatedSource source = new AnnotatedSource(path, text);
    for (int index = 0; index < source.lines.size(); index++) {
      try {
        source.readComment(index);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(path + ":" + (index + 1) + ": " + e.getMessage(), e);
      }
    }
    if (source.cursors.isEmpty()) {
      source.cursors.addAll(USUAL_CURSORS);
      source.watched.addAll(USUAL_CURSORS);
    }
    return source;
  }

  private void readComment(int index) {
    if (!beginsEntry(index)) {
      return;
    }
    String text = lines.get(index).strip().substring(COMMENT.length());
    StringBuilder entry = new StringBuilder(text.startsWith(":") ? "say" + text : text.strip());
    int next = index + 1;
    for (; isComment(next) && !beginsEntry(next); next++) {
      entry.append(' ').append(lines.get(next).strip().substring("//".length()).strip());
    }
    while (isComment(next)) {
      next++;
    }
    Matcher explanation = EXPLANATION.matcher(entry);
    if (explanation.matches()) {
      explanations.put(explanation.group(1), explanation.group(2));
    } else if (entry.toString().startsWith(CURSORS)) {
      addCursors(entry.toString());
    } else {
      Clause clause = Clause.parse(entry.toString());
      if (!PLUGIN_ROLES.contains(clause.role())) {
        throw new IllegalArgumentException("a plug-in may say, note, add, remove or clear");
      }
      attach(clause, next + 1);
    }
  }

  private boolean beginsEntry(int index) {
    return lines.get(index).strip().matches(COMMENT + "[: ].*");
  }

  private boolean isComment(int index) {
    return index < lines.size() && lines.get(index).strip().startsWith("//");
  }

  private void addCursors(String entry) {
    List<String> names = List.of(entry.substring(CURSORS.length()).strip().split(" +", -1));
    cursors.addAll(names);
    watched.addAll(names);
  }

  private List<Integer> linesWith(String fragment) {
    List<Integer> found = new ArrayList<>();
    for (int index = 0; index < lines.size(); index++) {
      if (lines.get(index).contains(fragment)) {
        found.add(index + 1);
      }
    }
    if (found.isEmpty()) {
      misfits.add(path + ": no line has " + fragment);
    }
    return found;
  }

  /** A write may be charged to any line of its statement. */
  private void attach(Clause clause, int firstLine) {
    for (int line = firstLine; line <= lines.size(); line++) {
      clauses.computeIfAbsent(line, _ -> new ArrayList<>()).add(clause);
      String code = lines.get(line - 1).replaceFirst("//.*", "").strip();
      if (!clause.role().needsWrite() || code.endsWith(";") || code.endsWith("{")) {
        break;
      }
    }
    Matcher variable = VARIABLE.matcher(clause.sentence() + clause.arguments());
    while (variable.find()) {
      watched.add(variable.group(1));
    }
    if (clause.role() == LineRole.SLIDE
        || clause.role() == LineRole.FREE
        || clause.role() == LineRole.BLOCKS) {
      watched.addAll(clause.arguments());
    }
  }

  List<Clause> clausesAt(int line) {
    return clauses.getOrDefault(line, List.of());
  }
}
