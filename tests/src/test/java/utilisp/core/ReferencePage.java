package utilisp.core;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;

/** Makes the text of {@code docs/reference.md} from the declarations. */
final class ReferencePage {
  private static final String INTRODUCTION =
      """
      # Reference

      Every predefined name. `[x]` is an optional argument and `x...` any number of them. A *str* is a
      string or a symbol, which stands for its name. A *char* is a code from 0 to 255 or a str, which
      stands for its first byte. In a session, `(help 'name)` shows the same line.

      This page is made from the declarations in the source. When they change, `mvn verify` fails and
      leaves the new page for `cp tests/target/reference.md docs/`.

      """;

  /** The chapters that a reader wants first; the others follow by name. */
  private static final List<String> OPENING =
      List.of(
          "Special forms",
          "Evaluation and control",
          "Macros",
          "Predicates",
          "Parts of conses",
          "Lists",
          "Mapping and sorting",
          "Symbols",
          "Definitions and code pieces",
          "Symbol tables",
          "Fixnums",
          "Flonums",
          "Generic arithmetic",
          "Numbers as text",
          "Strings",
          "Strings as bytes and bits",
          "Vectors and references");

  private final Map<String, StringBuilder> chapters =
      new TreeMap<>(
          Comparator.comparing(ReferencePage::rank).thenComparing(Comparator.naturalOrder()));

  private ReferencePage() {
    for (SpecialForm form : SpecialForm.values()) {
      add("Special forms", call(form.lispName(), form.usage()), form.help());
    }
    Map<BuiltinInfo.Method, List<BuiltinInfo>> byMethod =
        BuiltinInfo.all().stream()
            .collect(
                Collectors.groupingBy(
                    BuiltinInfo::method, LinkedHashMap::new, Collectors.toList()));
    byMethod.values().forEach(this::addBuiltin);
    for (Known name : Known.values()) {
      if (name.isVariable()) {
        add("Variables", code(name.lispName()), name.help());
      }
    }
  }

  static String text() {
    Map<String, StringBuilder> chapters = new ReferencePage().chapters;
    StringBuilder page = new StringBuilder(INTRODUCTION);
    page.append(
            chapters.keySet().stream().map(ReferencePage::link).collect(Collectors.joining(" ·\n")))
        .append('\n');
    chapters.forEach((title, rows) ->
        page.append("\n## ")
            .append(title)
            .append("\n\n| name | meaning |\n| --- | --- |\n")
            .append(rows));
    return page.toString();
  }

  private static int rank(String chapter) {
    return OPENING.contains(chapter) ? OPENING.indexOf(chapter) : OPENING.size();
  }

  private static String link(String title) {
    return "["
        + title
        + "](#"
        + title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9 -]", "").replace(' ', '-')
        + ")";
  }

  private void addBuiltin(List<BuiltinInfo> names) {
    BuiltinInfo first = names.get(0);
    String aliases =
        names.stream()
            .skip(1)
            .map(alias -> ", also " + code(alias.name()))
            .collect(Collectors.joining());
    add(
        first.chapter(),
        call(first.name(), first.usage()) + aliases,
        (first.macro() ? "Macro. " : "") + first.help());
  }

  private void add(String chapter, String name, String help) {
    String prose = help.replaceAll("[\\\\`*_<|]", "\\\\$0");
    chapters
        .computeIfAbsent(chapter, title -> new StringBuilder())
        .append("| " + name + " | " + prose + " |\n");
  }

  /** As it is typed: a slash in a name takes another before it. */
  private static String call(String name, String usage) {
    return code("(" + (name.replace("/", "//") + " " + usage).strip() + ")");
  }

  private static String code(String text) {
    return "`" + text.replace("|", "\\|") + "`";
  }
}
