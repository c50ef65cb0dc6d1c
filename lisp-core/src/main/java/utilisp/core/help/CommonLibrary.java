package utilisp.core.help;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import utilisp.core.help.Manual.Entry;
import utilisp.core.library.Require;
import utilisp.core.read.Syntax;
import utilisp.core.source.SourceText;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/** The macros of {@code lib/common.l}, taken from its text, for help before it is required. */
final class CommonLibrary {
  static final String KIND = "bundled macro, after (require 'common)";

  private CommonLibrary() {}

  /** By their names, in order. */
  static Map<String, Entry> macros() {
    byte[] bytes = Objects.requireNonNull(Require.bundled("common")).bytes();
    SourceText source = new SourceText("common", null, bytes);
    LispText text = new LispText(new String(bytes, UTF_8), Syntax::standard);
    Map<String, Entry> macros = new TreeMap<>();
    for (Token token : text.tokens) {
      if (token.parent == null && text.text.startsWith("(defmacro ", token.start)) {
        List<Token> parts = text.elements(token);
        String name = text.textOf(parts.get(1));
        Token pattern = parts.get(2);
        String rest = text.text.substring(pattern.end, Objects.requireNonNull(pattern.closer).end);
        int line = (int) text.text.substring(0, token.end).lines().count();
        String help = source.commentAbove(line);
        macros.put(name, new Entry("(" + name + " " + rest, KIND, help, null));
      }
    }
    return macros;
  }
}
