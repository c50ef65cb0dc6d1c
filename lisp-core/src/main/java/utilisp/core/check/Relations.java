package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Assumption.Claim;
import utilisp.core.check.Facts.Trait;
import utilisp.core.check.Use.Need;

/**
 * Finds the programs that rely on each other without saying so: one uses a name that it does not
 * define, and another defines it. Programs that merely lie side by side stay apart, so that the
 * names of one do not hide the mistakes of another.
 */
final class Relations {
  /** A program with its links. */
  private static final class Node {
    final Program program;
    final Names names;
    final boolean isNamed;
    final Set<Node> related = new LinkedHashSet<>();

    /** Those without which it cannot be read, or its macro calls cannot be expanded. */
    final Set<Node> prerequisites = new LinkedHashSet<>();

    Node(Program program, boolean isNamed) {
      this.program = program;
      this.names = new Names(program.files());
      this.isNamed = isNamed;
    }
  }

  private final Map<Program, Node> nodes = new LinkedHashMap<>();
  private final Map<String, Set<Node>> operatorProviders = new HashMap<>();
  private final Map<String, Set<Node>> variableProviders = new HashMap<>();
  private final List<Node> readerChangers = new ArrayList<>();

  /** Less evidence is enough for a program that the user has named than for a mere neighbour. */
  Relations(List<Program> programs, Predicate<Program> isNamed) {
    for (Program program : programs) {
      nodes.put(program, new Node(program, isNamed.test(program)));
    }
    if (programs.size() > 1) {
      nodes.values().forEach(this::index);
      nodes.values().forEach(this::relate);
    }
  }

  private void index(Node node) {
    for (Facts facts : node.program.ownFiles()) {
      provide(operatorProviders, facts.operators.keySet(), node);
      Set<String> variables = new HashSet<>(facts.globals.keySet());
      variables.addAll(facts.excused);
      if (node.isNamed) {
        // A variable that is bound and never read there is meant for someone else.
        facts.locals.keySet().stream()
            .filter(name -> !facts.localsRead.contains(name))
            .forEach(variables::add);
        if (node.names.has(Trait.COMPUTES_NAMES)) {
          provide(operatorProviders, facts.quoted, node);
          variables.addAll(facts.quoted);
        }
      } else if (facts.traits.contains(Trait.PRINTS_RESULTS)) {
        variables.clear(); // A script's variables are its own.
      }
      provide(variableProviders, variables, node);
    }
    if (node.program.changesSyntax()) {
      readerChangers.add(node);
    }
  }

  private static void provide(Map<String, Set<Node>> providers, Set<String> names, Node node) {
    names.forEach(name -> providers.computeIfAbsent(name, key -> new LinkedHashSet<>()).add(node));
  }

  private void relate(Node node) {
    for (Facts facts : node.program.files()) {
      facts.uses.forEach((name, uses) -> relateUses(node, name, uses));
      for (String name : facts.wanted) {
        link(node, operatorProviders.get(name)).stream().limit(1).forEach(node.prerequisites::add);
        link(node, variableProviders.get(name)).stream().limit(1).forEach(node.prerequisites::add);
      }
      for (Facts.Fault fault : facts.faults) {
        // Another file may have given a predefined name the meaning that this one expects.
        for (Assumption around = fault.assumption(); around != null; around = around.outer()) {
          String name = around.operator();
          if (around.claim() == Claim.PREDEFINED) {
            link(
                node,
                operatorProviders.getOrDefault(name, Set.of()).stream()
                    .filter(other -> !other.names.operators(name).isEmpty())
                    .toList());
          }
        }
      }
    }
    for (Node other : nodes.values()) {
      if (node.program.preloaded().contains(other.program.root())) {
        node.prerequisites.addAll(link(node, List.of(other)));
      }
    }
  }

  private void relateUses(Node node, String name, List<Use> uses) {
    boolean lacksValue =
        uses.stream().anyMatch(use -> use.need() == Need.VALUE) && !node.names.bindsOrSets(name);
    boolean lacksDefinition =
        uses.stream().anyMatch(use -> use.need().isDefinition())
            && node.names.operators(name).isEmpty();
    if (lacksValue) {
      link(node, variableProviders.get(name));
    }
    if (lacksDefinition) {
      List<Node> providers = link(node, operatorProviders.get(name));
      if (node.prerequisites.stream().noneMatch(other -> definesMacro(other, name))) {
        providers.stream()
            .filter(other -> definesMacro(other, name))
            .limit(1)
            .forEach(node.prerequisites::add);
      }
      providers.stream().filter(readerChangers::contains).forEach(node.prerequisites::add);
    }
    if (lacksValue || lacksDefinition) {
      node.prerequisites.addAll(
          link(
              node,
              readerChangers.stream()
                  .filter(other -> other.program.changesSyntaxOf(name))
                  .toList()));
    }
  }

  private static boolean definesMacro(Node node, String name) {
    return node.names.operators(name).stream()
        .anyMatch(definition -> definition.role() == NameRole.MACRO);
  }

  /** Returns the providers that have been linked. */
  private static List<Node> link(Node user, @Nullable Collection<Node> providers) {
    List<Node> linked = new ArrayList<>();
    for (Node provider : providers == null ? List.<Node>of() : providers) {
      if (provider != user && (user.related.contains(provider) || !areRivals(user, provider))) {
        user.related.add(provider);
        provider.related.add(user);
        linked.add(provider);
      }
    }
    return linked;
  }

  /**
   * Whether a mere neighbour is a program in its own right: both print results as they are loaded,
   * or one is another version of the other, with most of the same functions.
   */
  private static boolean areRivals(Node user, Node provider) {
    if (user.isNamed && provider.isNamed) {
      return false;
    }
    Facts ours = user.program.files().get(0);
    Facts theirs = provider.program.files().get(0);
    long shared = ours.operators.keySet().stream().filter(theirs.operators::containsKey).count();
    return 2 * shared > ours.operators.size()
        || (ours.traits.contains(Trait.PRINTS_RESULTS)
            && theirs.traits.contains(Trait.PRINTS_RESULTS));
  }

  /** The programs that hold a file, and all that are related to those, directly or not. */
  Set<Program> around(SourceFile file) {
    Set<Program> found = new LinkedHashSet<>();
    Deque<Node> waiting = new ArrayDeque<>();
    nodes.values().stream().filter(node -> node.program.contains(file)).forEach(waiting::add);
    while (!waiting.isEmpty()) {
      Node node = waiting.poll();
      if (found.add(node.program)) {
        waiting.addAll(node.related);
      }
    }
    return found;
  }

  /** The files to load before a program, in order. */
  List<SourceFile> toPreload(Program program) {
    Node node = Objects.requireNonNull(nodes.get(program));
    List<SourceFile> order = new ArrayList<>();
    addPrerequisites(node, new HashSet<>(Set.of(node)), order);
    return order;
  }

  private static void addPrerequisites(Node node, Set<Node> visited, List<SourceFile> order) {
    for (Node prerequisite : node.prerequisites) {
      if (visited.add(prerequisite)) {
        addPrerequisites(prerequisite, visited, order);
        order.add(prerequisite.program.root());
      }
    }
  }
}
