package utilisp.core.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The outcome of a check: the findings, and what the names in each file mean. */
public final class Analysis {
  /** A file's facts, the program that they were gathered in, and all that is related to it. */
  private record View(Facts facts, Names program, Names related) {}

  private final Relations relations;
  private final Set<SourceFile> checked;
  private final Map<SourceFile, View> views = new HashMap<>();
  private final Map<SourceFile, List<Finding>> findings = new HashMap<>();

  Analysis(Relations relations, Set<SourceFile> checked) {
    this.relations = relations;
    this.checked = checked;
  }

  /** Those of the files that were named, in that order, and then of the files that they load. */
  public List<Finding> findings() {
    return checked.stream().flatMap(file -> findings(file).stream()).toList();
  }

  /** Those of one of the files that were named. */
  public List<Finding> findings(SourceFile file) {
    View view = view(file);
    return findings.computeIfAbsent(
        file, key -> new Judge(view.facts(), view.program(), view.related()).findings());
  }

  /** What the file defines as it is loaded. */
  public List<Definition> outline(SourceFile file) {
    return List.copyOf(view(file).facts().outline);
  }

  /**
   * Every name that can be used on a line of a file. The most telling meaning of a name comes
   * first: the local variables of the top-level form there, the file's own definitions, those of
   * related files, and the predefined ones.
   */
  public List<Definition> visible(SourceFile file, int line) {
    View view = view(file);
    List<Definition> visible = new ArrayList<>();
    for (List<Definition> locals : view.facts().locals.values()) {
      Definition nearest = null;
      for (Definition local : locals) {
        TextPlace site = Objects.requireNonNull(local.site);
        if (site.list().line() <= line && line <= site.form().span.endLine() && site.isWritten()) {
          nearest = local;
        }
      }
      if (nearest != null) {
        visible.add(nearest);
      }
    }
    Set<Facts> files = new LinkedHashSet<>(List.of(view.facts()));
    files.addAll(view.related().files);
    files.forEach(facts -> visible.addAll(facts.outline));
    for (Facts facts : files) {
      facts.operators.values().forEach(definitions -> visible.add(definitions.get(0)));
      facts.globals.values().forEach(definitions -> visible.add(definitions.get(0)));
    }
    visible.removeIf(definition -> definition.role() == NameRole.LABEL);
    visible.addAll(Predefined.all());
    return visible.stream().distinct().toList();
  }

  private View view(SourceFile file) {
    return views.computeIfAbsent(file, this::newView);
  }

  private View newView(SourceFile file) {
    Set<Program> around = relations.around(file);
    Names related =
        new Names(around.stream().flatMap(program -> program.files().stream()).toList());
    for (Program program : around) {
      for (Facts facts : program.files()) {
        if (facts.file == file) {
          return new View(facts, new Names(program.files()), related);
        }
      }
    }
    return new View(new Facts(file), related, related);
  }
}
