package utilisp.repl.lab;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Locale;
import java.util.function.Function;

/** Writes one JSON object, in ASCII that is also safe inside an HTML script element. */
final class Json {
  private final StringBuilder members = new StringBuilder();

  Json put(String name, long number) {
    return member(name, Long.toString(number));
  }

  Json put(String name, boolean truth) {
    return member(name, Boolean.toString(truth));
  }

  Json put(String name, String text) {
    return member(name, quote(text));
  }

  /** An array of what {@code writer} makes of each item: a number or a {@link Json}. */
  <T> Json put(String name, Collection<T> items, Function<T, Object> writer) {
    return member(
        name, items.stream().map(writer).map(String::valueOf).collect(joining(",", "[", "]")));
  }

  private Json member(String name, String value) {
    members.append(members.isEmpty() ? "" : ",").append(quote(name)).append(':').append(value);
    return this;
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || "\"\\<>&".indexOf(c) >= 0) {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }

  @Override
  public String toString() {
    return "{" + members + "}";
  }
}
