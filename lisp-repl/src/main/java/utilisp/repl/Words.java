package utilisp.repl;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import utilisp.core.toplevel.Spelling;

/**
 * Divides a command line into options, a subcommand and operands. Commons CLI would take a script's
 * options for ours, a script for the value of {@code --gc-stress}, and {@code -e -x} for two
 * options; so it gets only our options, each as one word.
 */
final class Words {
  private static final List<String> SUBCOMMANDS =
      List.of(Subcommands.TEST, Subcommands.COMPARE, Subcommands.FUZZ);

  final List<String> operands = new ArrayList<>();
  @Nullable String subcommand;

  private final Deque<String> rest = new ArrayDeque<>();
  private final List<String> optionWords = new ArrayList<>();
  private final Options options = new Options();

  Words(List<String> words) {
    for (String word : words) {
      rest.add(word);
    }
    boolean ours = true;
    while (ours && !rest.isEmpty()) {
      ours = take(rest.remove());
    }
    operands.addAll(rest);
  }

  /** Each use of an option, in order. */
  List<Option> parseOptions() {
    if (optionWords.isEmpty()) {
      return List.of();
    }
    try {
      DefaultParser parser =
          DefaultParser.builder()
              .setAllowPartialMatching(false)
              .setStripLeadingAndTrailingQuotes(false)
              .get();
      return List.of(parser.parse(options, optionWords.toArray(new String[0])).getOptions());
    } catch (ParseException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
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
    if (subcommand == null && SUBCOMMANDS.contains(word) && !options.hasOption(Flag.EVAL.key())) {
      subcommand = word;
      return true;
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
    options.addOption(new Option(null, flag.key(), flag.takesValue(), flag.help));
    if (!flag.takesValue()) {
      if (equals >= 0) {
        throw new UsageException(flag + " takes no value");
      }
      optionWords.add("--" + flag.key());
      return flag;
    }
    String value = equals < 0 ? flag.bareValue : word.substring(equals + 1);
    if (value == null && rest.isEmpty()) {
      throw new UsageException(flag + " needs a value: " + flag + " " + flag.argument);
    }
    optionWords.add("--" + flag.key() + "=" + (value == null ? rest.remove() : value));
    return flag;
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
