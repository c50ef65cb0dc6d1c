package utilisp.repl;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.help.Spelling;

/**
 * Divides the arguments into options, a subcommand and operands.
 *
 * <p>The grammar is UtiLisp/C's, which no library for options reads: all that follows a script's
 * name, {@code -E} or {@code -F} is the script's, a value may begin with a dash, and {@code -h} is
 * a heap size only before a number.
 */
final class CommandLine {
  /** The value of each use of an option; empty text if it takes none. */
  final Map<Flag, List<String>> options = new LinkedHashMap<>();

  final List<String> operands = new ArrayList<>();
  @Nullable Subcommand subcommand;

  private final Deque<String> rest = new ArrayDeque<>();
  private final Path folder;

  /** A script in {@code folder} can hide a subcommand. */
  CommandLine(List<String> words, Path folder) {
    this.folder = folder;
    // ArrayDeque's bulk operations use a lambda, whose first use costs start-up time.
    for (String word : words) {
      rest.add(word);
    }
    boolean ours = true;
    while (ours && !rest.isEmpty()) {
      ours = take(rest.remove());
    }
    operands.addAll(rest);
  }

  /** Returns whether more options may follow. */
  private boolean take(String word) {
    if (word.equals("--")) {
      return false;
    }
    if (word.length() > 1 && word.startsWith("-")) {
      Flag flag = takeOption(word);
      return flag != Flag.EXECUTE && flag != Flag.SCRIPT;
    }
    if (subcommand == null && !options.containsKey(Flag.EVAL)) {
      subcommand = Subcommand.named(word, folder);
      if (subcommand != null) {
        return true;
      }
    }
    operands.add(word);
    return subcommand != null;
  }

  private Flag takeOption(String word) {
    int equals = word.indexOf('=');
    Flag flag = flag(equals < 0 ? word : word.substring(0, equals));
    if (flag == Flag.HEAP_KB && equals < 0 && !startsWithDigit(rest.peek())) {
      flag = Flag.HELP;
    }
    if (flag == Flag.CHECK || flag == Flag.LSP) {
      if (subcommand != null) {
        throw new UsageException(flag + " does not apply to " + subcommand);
      }
      subcommand = flag == Flag.CHECK ? Subcommand.CHECK : Subcommand.LSP;
    }
    options.putIfAbsent(flag, new ArrayList<>());
    options.get(flag).add(takeValue(flag, equals < 0 ? null : word.substring(equals + 1)));
    return flag;
  }

  private String takeValue(Flag flag, @Nullable String afterEquals) {
    if (!flag.takesValue()) {
      if (afterEquals != null) {
        throw new UsageException(flag + " takes no value");
      }
      return "";
    }
    if (afterEquals != null) {
      return afterEquals;
    }
    if (flag.bareValue != null) {
      return flag.bareValue;
    }
    if (rest.isEmpty()) {
      throw new UsageException(flag + " needs a value: " + flag + " " + flag.argument);
    }
    return rest.remove();
  }

  private static boolean startsWithDigit(@Nullable String word) {
    return word != null && !word.isEmpty() && Character.isDigit(word.charAt(0));
  }

  private static Flag flag(String word) {
    List<String> known = new ArrayList<>();
    for (Flag flag : Flag.values()) {
      if (flag.word.equals(word)) {
        return flag;
      }
      known.add(flag.word);
    }
    String hint = Spelling.suggestion(word, known);
    throw new UsageException("unknown option " + word + (hint == null ? "" : "; " + hint));
  }
}
