package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Use.Need;

/**
 * Finds the programs that rely on each other without saying so: one uses a name that it does not
 * define, and another defines it. Programs that merely lie side by side stay apart, so that the
 * names of one do not hide the mistakes of another.
 */
final class Relations {
  private final List<Program> programs;
  private final Predicate<Program> isNamed;
  private final Map<String, List<Program>> operatorProviders = new HashMap<>();
  private final Map<String, List<Program>> variableProviders = new HashMap<>();
  private final Map<Program, Set<Program>> related = new HashMap<>();
  private final Map<Program, Set<Program>> prerequisites = new HashMap<>();

  /** Less evidence is enough between programs that the user has named together. */
  Relations(List<Program> programs, Predicate<Program> isNamed) {
    this.programs = programs;
    this.isNamed = isNamed;
    for (Program program : programs) {
      related.put(program, new LinkedHashSet<>());
      prerequisites.put(program, new LinkedHashSet<>());
      for (Facts facts : program.ownFiles()) {
        facts.operators.keySet().forEach(name -> provide(operatorProviders, name, program));
        for (String name : facts.globals.keySet()) {
          if (isNamed.test(program) || !facts.uses.containsKey(name)) {
            provide(variableProviders, name, program);
          }
        }
      }
    }
    programs.forEach(this::relate);
  }

  private static void provide(Map<String, List<Program>> providers, String name, Program program) {
    providers.computeIfAbsent(name, key -> new ArrayList<>()).add(program);
  }

  private void relate(Program program) {
    Names own = new Names(program.files());
    List<Program> readerChangers =
        programs.stream().filter(other -> other != program && other.changesSyntax()).toList();
    for (Facts facts : program.files()) {
      for (List<Use> uses : facts.uses.values()) {
        String name = uses.get(0).name();
        boolean read = uses.stream().anyMatch(use -> use.need() == Need.VALUE);
        boolean called = uses.stream().anyMatch(use -> use.need().isDefinition());
        boolean lacksValue = read && !own.bindsOrSets(name);
        boolean lacksDefinition = called && own.operators(name).isEmpty();
        if (lacksValue) {
          link(program, variableProviders.get(name), other -> false);
        }
        if (lacksDefinition) {
          link(program, operatorProviders.get(name), other -> definesMacro(other, name));
        }
        if (lacksValue || lacksDefinition) {
          link(
              program,
              readerChangers.stream().filter(other -> other.changesSyntaxOf(name)).toList(),
              other -> true);
        }
      }
      for (String name : facts.wanted) {
        link(program, operatorProviders.get(name), other -> true);
        link(program, variableProviders.get(name), other -> true);
      }
    }
    link(
        program,
        programs.stream().filter(other -> program.preloaded().contains(other.root())).toList(),
        other -> true);
  }

  private static boolean definesMacro(Program program, String name) {
    return new Names(program.files())
        .operators(name).stream().anyMatch(d -> d.role() == Role.MACRO);
  }

  private void link(
      Program user, @Nullable List<Program> providers, Predicate<Program> isPrerequisite) {
    for (Program provider : providers == null ? List.<Program>of() : providers) {
      if (provider != user && !areRivals(user, provider)) {
        related(user).add(provider);
        related(provider).add(user);
        if (isPrerequisite.test(provider)) {
          prerequisites(user).add(provider);
        }
      }
    }
  }

  /** Whether a neighbour is another version of a program: it defines most of the same functions. */
  private boolean areRivals(Program user, Program provider) {
    if (isNamed.test(provider)) {
      return false;
    }
    Set<String> ours = user.files().get(0).operators.keySet();
    Set<String> theirs = provider.files().get(0).operators.keySet();
    return 2 * ours.stream().filter(theirs::contains).count() > ours.size();
  }

  private Set<Program> related(Program program) {
    return Objects.requireNonNull(related.get(program));
  }

  private Set<Program> prerequisites(Program program) {
    return Objects.requireNonNull(prerequisites.get(program));
  }

  /** The programs that hold a file, and all that are related to those, directly or not. */
  Set<Program> around(SourceFile file) {
    Set<Program> found = new LinkedHashSet<>();
    Deque<Program> waiting = new ArrayDeque<>();
    programs.stream().filter(program -> program.contains(file)).forEach(waiting::add);
    while (!waiting.isEmpty()) {
      Program program = waiting.poll();
      if (found.add(program)) {
        waiting.addAll(related(program));
      }
    }
    return found;
  }

  /** The files to load before a program so that its macro calls can be expanded, in order. */
  List<SourceFile> toPreload(Program program) {
    List<SourceFile> order = new ArrayList<>();
    addPrerequisites(program, new HashSet<>(Set.of(program)), order);
    return order;
  }

  private void addPrerequisites(Program program, Set<Program> visited, List<SourceFile> order) {
    for (Program prerequisite : prerequisites(program)) {
      if (visited.add(prerequisite)) {
        addPrerequisites(prerequisite, visited, order);
        order.add(prerequisite.root());
      }
    }
  }
}
