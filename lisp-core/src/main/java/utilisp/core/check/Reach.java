package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Knows which of a program's functions and macros may lead to one of some names, its goals. */
final class Reach {
  private final Set<String> reaching;

  /** For each name that is not known to reach, the definitions that mention it. */
  private final Map<String, List<String>> mentioners = new HashMap<>();

  Reach(Collection<String> goals) {
    reaching = new HashSet<>(goals);
  }

  void define(String name, Set<String> mentions) {
    if (isReachedFrom(mentions)) {
      add(name);
    } else {
      mentions.forEach(
          other -> mentioners.computeIfAbsent(other, key -> new ArrayList<>()).add(name));
    }
  }

  /** Makes a name a goal. */
  void add(String goal) {
    Deque<String> waiting = new ArrayDeque<>(List.of(goal));
    while (!waiting.isEmpty()) {
      String name = waiting.pop();
      if (reaching.add(name)) {
        waiting.addAll(Objects.requireNonNullElse(mentioners.remove(name), List.of()));
      }
    }
  }

  boolean isReachedFrom(Set<String> mentions) {
    return mentions.stream().anyMatch(reaching::contains);
  }
}
