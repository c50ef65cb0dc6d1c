package utilisp.core.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Facts.Trait;

/** What some files together do with names. */
final class Names {
  /** A shorter part fits too many names. */
  private static final int LEAST_NAME_PART = 2;

  final List<Facts> files;
  private final Map<String, List<Definition>> operators = new HashMap<>();

  Names(List<Facts> files) {
    this.files = files;
  }

  List<Definition> operators(String name) {
    return operators.computeIfAbsent(name, key -> collect(facts -> facts.operators.get(name)));
  }

  List<Definition> globals(String name) {
    return collect(facts -> facts.globals.get(name));
  }

  List<Use> uses(String name) {
    return collect(facts -> facts.uses.get(name));
  }

  private <T> List<T> collect(Function<Facts, @Nullable List<T>> lookup) {
    List<T> all = new ArrayList<>();
    for (Facts facts : files) {
      all.addAll(Objects.requireNonNullElse(lookup.apply(facts), List.of()));
    }
    return all;
  }

  boolean bindsOrSets(String name) {
    return any(facts -> facts.locals.containsKey(name) || facts.globals.containsKey(name));
  }

  boolean hasTag(String name) {
    return any(facts -> facts.tags.contains(name));
  }

  boolean hasInQuotedCode(String name) {
    return any(facts -> facts.inQuotedCode.contains(name));
  }

  boolean has(Trait trait) {
    return any(facts -> facts.traits.contains(trait));
  }

  /** Whether the files may give a name a meaning in a way that the checker has not followed. */
  boolean excuses(String name) {
    boolean computes = has(Trait.COMPUTES_NAMES);
    return has(Trait.LOADS_UNSEEN)
        || any(facts -> facts.excused.contains(name) || (computes && facts.quoted.contains(name)))
        || any(facts ->
            isMadeFrom(name, facts.subjects) || (computes && isMadeFrom(name, facts.nameParts)));
  }

  private static boolean isMadeFrom(String name, Set<String> parts) {
    for (int length = LEAST_NAME_PART; length < name.length() && !parts.isEmpty(); length++) {
      if (parts.contains(name.substring(0, length))
          || parts.contains(name.substring(name.length() - length))) {
        return true;
      }
    }
    return parts.contains(name);
  }

  Set<String> keys(Function<Facts, Map<String, List<Definition>>> table) {
    Set<String> names = new HashSet<>();
    files.forEach(facts -> names.addAll(table.apply(facts).keySet()));
    return names;
  }

  private boolean any(Predicate<Facts> test) {
    for (Facts facts : files) {
      if (test.test(facts)) {
        return true;
      }
    }
    return false;
  }
}
