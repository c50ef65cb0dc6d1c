package utilisp.core.check;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Facts.Trait;
import utilisp.core.check.Use.Need;
import utilisp.core.help.Spelling;
import utilisp.core.source.Span;

/** Turns the facts of one file into findings. */
final class Judge {
  /** More would bury the other findings. */
  private static final int MOST_FINDINGS_FOR_A_NAME = 10;

  /** Programs from the days of page breaks give this symbol a value in one file, for all. */
  private static final String FORM_FEED = "\f";

  private final Facts facts;
  private final Names program;
  private final Names related;
  private final Set<Finding> findings = new LinkedHashSet<>();

  /** The file is part of {@code program}, whose files are among those that are {@code related}. */
  Judge(Facts facts, Names program, Names related) {
    this.facts = facts;
    this.program = program;
    this.related = related;
  }

  /** In the order of the text. */
  List<Finding> findings() {
    for (Facts.Fault fault : facts.faults) {
      if (holds(fault.assumption())) {
        report(fault.site(), fault.message());
      }
    }
    facts.uses.values().forEach(this::judge);
    findings.addAll(facts.textFindings);
    return findings.stream()
        .sorted(
            Comparator.comparingInt((Finding f) -> f.span().line())
                .thenComparingInt(f -> f.span().column()))
        .toList();
  }

  /** Judges the uses of one name. */
  private void judge(List<Use> uses) {
    String name = uses.get(0).name();
    Map<Need, Optional<String>> lacks = new HashMap<>();
    int lacking = 0;
    for (Use use : uses) {
      String lack =
          lacks
              .computeIfAbsent(use.need(), need -> Optional.ofNullable(lack(need, name)))
              .orElse(null);
      String message = lack != null ? lack : misuse(use);
      if (message != null
          && holds(use.assumption())
          && (lack == null || lacking < MOST_FINDINGS_FOR_A_NAME)) {
        boolean isNew = report(use.site(), message);
        lacking += lack != null && isNew ? 1 : 0;
      }
    }
  }

  /** Returns whether that adds a finding: a macro may use one written form many times. */
  private boolean report(TextPlace site, String message) {
    Span span = site.span();
    return facts.misread.stream().noneMatch(misread -> misread.contains(span))
        && findings.add(new Finding(span, (message + site.origin()).replaceAll("\\p{Cntrl}", " ")));
  }

  /** What to say if nothing gives a name what it needs. */
  private @Nullable String lack(Need need, String name) {
    return switch (need) {
      case OPERATOR, FUNCTION ->
          mayBeDefined(name)
              ? null
              : "undefined function: "
                  + Definition.spelling(name)
                  + hint(Advice.onFunction(name, related));
      case VALUE ->
          mayHaveValue(name)
              ? null
              : "unbound variable: nothing binds or sets "
                  + Definition.spelling(name)
                  + hint(Advice.onVariable(name, related));
      case TAG ->
          related.hasTag(name) || mayBeBound(name)
              ? null
              : "go to a tag that exists nowhere: "
                  + name
                  + hint(Spelling.suggestion(name, facts.tags));
      case TARGET -> lackOfTarget(name);
    };
  }

  private boolean mayBeDefined(String name) {
    return !definitions(name).isEmpty()
        || facts.provided.contains(name)
        || related.has(Trait.HANDLES_UNDEFINED)
        || related.excuses(name);
  }

  private boolean mayHaveValue(String name) {
    return related.bindsOrSets(name)
        || related.has(Trait.HANDLES_UNBOUND)
        || name.equals(FORM_FEED)
        || mayBeBound(name);
  }

  private @Nullable String lackOfTarget(String name) {
    if (name.equals("return")) {
      return related.has(Trait.HAS_PROG) || mayBeBound("prog")
          ? null
          : "return has no prog to leave; exit leaves a loop or a do";
    }
    return related.has(Trait.HAS_LOOP) || mayBeBound("loop") || mayBeBound("do")
        ? null
        : "exit has no loop or do to leave; return leaves a prog, and quit ends the program";
  }

  private static String hint(@Nullable String hint) {
    return hint == null ? "" : "; " + hint;
  }

  /** Any symbol in text that was not understood may be a variable or a tag that it brings in. */
  private boolean mayBeBound(String name) {
    return related.excuses(name)
        || related.hasInQuotedCode(name)
        || related.uses(name).stream().anyMatch(use -> !holds(use.assumption()));
  }

  /** What to say if no definition of the name allows this use. */
  private @Nullable String misuse(Use use) {
    List<Definition> definitions = use.need().isDefinition() ? definitions(use.name()) : List.of();
    if (definitions.isEmpty()) {
      return null;
    }
    if (use.need() == Need.FUNCTION
        && definitions.stream().allMatch(d -> d.role() == NameRole.MACRO)) {
      return cannotBePassed(use.name(), NameRole.MACRO);
    }
    if (use.arguments() == Use.UNCOUNTED
        || definitions.stream().anyMatch(d -> d.arity.accepts(use.arguments()))) {
      return null;
    }
    Definition last = definitions.getLast();
    return last.arity.complaint(use.name(), use.arguments()) + "; the call is " + last.usage();
  }

  static String cannotBePassed(String name, NameRole role) {
    return "illegal function: "
        + name
        + " is a "
        + role.label()
        + ", and cannot be passed as a function; wrap it in a lambda expression";
  }

  /** The program's own, if it has any. */
  private List<Definition> definitions(String name) {
    List<Definition> own = program.operators(name);
    return own.isEmpty() ? related.operators(name) : own;
  }

  private boolean holds(@Nullable Assumption innermost) {
    for (Assumption assumption = innermost; assumption != null; assumption = assumption.outer()) {
      List<Definition> definitions = definitions(assumption.operator());
      boolean holds =
          switch (assumption.claim()) {
            case NONE -> false;
            case PREDEFINED -> definitions.isEmpty();
            case FUNCTION ->
                definitions.isEmpty()
                    ? Predefined.isFunction(assumption.operator())
                    : definitions.stream().allMatch(d -> d.role() == NameRole.FUNCTION);
            case MACRO ->
                definitions.stream()
                    .allMatch(d ->
                        d.role() == NameRole.MACRO && d.usage().equals(definitions.get(0).usage()));
          };
      if (!holds) {
        return false;
      }
    }
    return true;
  }
}
