package utilisp.core.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.Span;

/** What has been seen in one file. */
final class Facts {
  /** A mistake that needs no other file to be seen, unless an assumption fails. */
  record Fault(TextPlace site, String message, @Nullable Assumption assumption) {}

  /** What may be true of a file as a whole. */
  enum Trait {
    /** It evaluates data, or assigns or defines names that it computes. */
    COMPUTES_NAMES,
    /** It loads a file that could not be read, which may define anything. */
    LOADS_UNSEEN,
    /** It installs a handler for undefined functions. */
    HANDLES_UNDEFINED,
    HANDLES_UNBOUND,
    /** It prints something other than a constant as it is loaded. */
    PRINTS_RESULTS,
    HAS_PROG,
    HAS_LOOP
  }

  final SourceFile file;
  final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  /** In the order of the text. */
  final Map<String, List<Definition>> operators = new LinkedHashMap<>();

  final Map<String, List<Definition>> globals = new LinkedHashMap<>();
  final Map<String, List<Definition>> locals = new HashMap<>();

  /** The definitions that are made as the file is loaded. */
  final List<Definition> outline = new ArrayList<>();

  final Set<String> tags = new HashSet<>();
  final Map<String, List<Use>> uses = new LinkedHashMap<>();
  final List<Fault> faults = new ArrayList<>();

  /** Findings on the text rather than on its forms. */
  final List<Finding> textFindings = new ArrayList<>();

  /** Text whose parentheses are wrong, so that its forms are not those that were meant. */
  final List<Span> misread = new ArrayList<>();

  /**
   * The operators that had a definition when they were met, be it a private one of the system's.
   */
  final Set<String> provided = new HashSet<>();

  /** The variables that are read within a form that binds them. */
  final Set<String> localsRead = new HashSet<>();

  /** The names that may have any meaning, given in a way that was not followed. */
  final Set<String> excused = new HashSet<>();

  /** The symbols in templates and in quoted lambda expressions: any may be a variable or a tag. */
  final Set<String> inQuotedCode = new HashSet<>();

  /** The symbols in quoted data, which count as excused if the program computes names. */
  final Set<String> quoted = new HashSet<>();

  /** Parts of the names that it computes; they too count only if the program uses such names. */
  final Set<String> nameParts = new HashSet<>();

  /** The x of each unknown {@code (defthing x ...)}, which may define names with x in them. */
  final Set<String> subjects = new HashSet<>();

  /** The names for want of which an expansion failed. */
  final Set<String> wanted = new HashSet<>();

  Facts(SourceFile file) {
    this.file = file;
  }

  /** The words of text that could not be read, or will be read only when the program runs. */
  static List<String> words(String text) {
    return Arrays.stream(text.split("[\\s()'`,@\"]+")).filter(word -> !word.isEmpty()).toList();
  }

  void add(Use use) {
    uses.computeIfAbsent(use.name(), name -> new ArrayList<>()).add(use);
  }

  /**
   * Returns whether the definition is news. One form may tell of it twice: as it is walked, and as
   * it is evaluated.
   */
  boolean add(Definition definition, boolean atLoad) {
    Map<String, List<Definition>> table =
        switch (definition.role()) {
          case VARIABLE -> globals;
          case LOCAL_VARIABLE -> locals;
          default -> operators;
        };
    List<Definition> known = table.computeIfAbsent(definition.name(), name -> new ArrayList<>());
    Definition last = known.isEmpty() ? null : known.getLast();
    if (last != null && definition.role().isOperator() && inOneForm(last, definition)) {
      if (last.role() == NameRole.UNKNOWN_OPERATOR) {
        known.remove(last);
        outline.remove(last);
      } else if (last.role() == definition.role() && last.usage().equals(definition.usage())) {
        return false;
      }
    }
    known.add(definition);
    if (atLoad && (known.size() == 1 || definition.role().isOperator())) {
      outline.add(definition);
    }
    return true;
  }

  private static boolean inOneForm(Definition a, Definition b) {
    return a.site != null && b.site != null && a.site.form() == b.site.form();
  }
}
