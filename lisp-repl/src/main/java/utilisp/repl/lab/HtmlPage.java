package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes one file that needs no network out of a template, its script and the common style. */
final class HtmlPage {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

  private HtmlPage() {}

  /**
   * Fills the template {@code name.html}.
   *
   * @param data for {@code name.js}. Gson escapes all that could end a script element
   * @param markup HTML for each other placeholder
   */
  static String fill(String name, JsonElement data, Map<String, String> markup) {
    Map<String, String> parts = new HashMap<>(markup);
    parts.put("data", new Gson().toJson(data));
    parts.put("style", resource("page.css"));
    parts.put("script", resource("page.js") + resource(name + ".js"));
    return PLACEHOLDER
        .matcher(resource(name + ".html"))
        .replaceAll(
            found -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(found.group(1)))));
  }

  static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }

  private static String resource(String name) {
    try {
      return Resources.toString(Resources.getResource(HtmlPage.class, name), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
