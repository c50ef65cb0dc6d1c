package utilisp.core.test;

import java.util.List;
import java.util.regex.Pattern;

/** Writes the words of a command so that a POSIX shell and our options read them back as given. */
public final class ShellWords {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+:,./-][\\w@%+=:,./-]*");

  private ShellWords() {}

  public static String quote(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** An option with its value, which must not look like another option. */
  public static String option(String name, String value) {
    return name + (value.startsWith("-") ? "=" : " ") + quote(value);
  }

  /** The words after the options, each with a space before it. */
  public static String operands(List<String> words) {
    StringBuilder text = new StringBuilder();
    if (!words.isEmpty() && words.get(0).startsWith("-")) {
      text.append(" --");
    }
    for (String word : words) {
      text.append(' ').append(quote(word));
    }
    return text.toString();
  }
}
