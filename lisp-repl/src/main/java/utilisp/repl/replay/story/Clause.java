package utilisp.repl.replay.story;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import utilisp.repl.replay.recording.Frame;

/**
 * What to say of one line of a collector: {@code ROLE ["LABEL"] [ARGUMENT...] [in METHOD] [if
 * GUARD]: SENTENCE}. Without a sentence, the line's work is a part of the step before.
 *
 * @param caller a method that must be in progress, or null
 */
record Clause(
    LineRole role,
    String label,
    List<String> arguments,
    @Nullable String caller,
    @Nullable Guard guard,
    String sentence) {

  /** A condition on the word that is written. */
  enum Guard {
    /** It is {@code nil}, or an address of 0. */
    NIL,
    /** It is a pointer to an object. */
    POINTER,
    /** It is a pointer to where its object is yet to move. */
    UPDATED,
    /** It has the mark bit. Of a note: the object that its argument names has. */
    MARKED,
    /** It goes over an object, or begins a free chunk that does. */
    DEAD,
    /** Its object moves by no distance. */
    STILL
  }

  private static final Pattern SYNTAX =
      Pattern.compile(
          "(\\w+)(?: \"([^\"]*)\")?((?: (?!in |if )\\S+?)*?)(?: in (\\w+))?(?: if (\\w+))?(?:: (.*))?");

  /** Fails with an {@link IllegalArgumentException} that says what is wrong. */
  static Clause parse(String text) {
    Matcher parts = SYNTAX.matcher(text.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException("expected ROLE: SENTENCE, not '" + text + "'");
    }
    LineRole role = named(LineRole.class, parts.group(1));
    String arguments = parts.group(3).strip();
    List<String> words = arguments.isEmpty() ? List.of() : List.of(arguments.split(" ", -1));
    int wanted =
        role == LineRole.SLIDE || role == LineRole.RELEASE || role == LineRole.BLOCKS
            ? 2
            : role == LineRole.ADD || role == LineRole.REMOVE ? 1 : 0;
    int optional = role == LineRole.FREE ? 2 : role == LineRole.NOTE ? 1 : 0;
    if (words.size() != wanted && (optional == 0 || words.size() != optional)) {
      throw new IllegalArgumentException(
          "'" + parts.group(1) + "' takes " + wanted + " arguments, not '" + arguments + "'");
    }
    return new Clause(
        role,
        parts.group(2) == null ? "" : parts.group(2),
        words,
        parts.group(4),
        parts.group(5) == null ? null : named(Guard.class, parts.group(5)),
        parts.group(6) == null ? "" : parts.group(6));
  }

  private static <E extends Enum<E>> E named(Class<E> type, String name) {
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(name)) {
        return constant;
      }
    }
    String known = Arrays.toString(type.getEnumConstants()).toLowerCase(Locale.ROOT);
    throw new IllegalArgumentException("'" + name + "' is none of " + known);
  }

  Clause withSentence(String other) {
    return new Clause(role, label, arguments, caller, guard, other);
  }

  boolean suitsCallers(List<Frame> stack) {
    return caller == null || stack.stream().anyMatch(frame -> frame.method().equals(caller));
  }
}
