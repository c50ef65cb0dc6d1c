package utilisp.repl.lsp;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.lsp4j.ParameterInformation;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureInformation;
import org.eclipse.lsp4j.jsonrpc.messages.Tuple;
import utilisp.core.check.Definition;
import utilisp.core.read.Syntax;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/** Divides an operator's usage, such as {@code (substring str [start [end]])}, into parameters. */
final class Signature {
  private Signature() {}

  static SignatureHelp of(Definition operator, int argument) {
    LispText usage = new LispText(operator.usage(), Syntax::standard);
    List<Token> words = usage.elements(usage.tokens.get(0));
    List<String> labels = new ArrayList<>();
    int firstRepeated = Integer.MAX_VALUE;
    int repeated = 1;
    for (int i = 1; i < words.size(); i++) {
      int end = i + 1 < words.size() ? words.get(i + 1).start : usage.text.length() - 1;
      String word = usage.text.substring(words.get(i).start, end).strip();
      if (word.equals(".")) {
        firstRepeated = labels.size();
      } else if (word.equals("...")) {
        firstRepeated = 0;
        repeated = Math.max(1, labels.size());
      } else {
        firstRepeated = word.endsWith("...") ? labels.size() : firstRepeated;
        labels.add(word.replaceAll("^\\[+|\\]+$", ""));
      }
    }
    List<ParameterInformation> parameters = new ArrayList<>();
    int from = words.get(0).end;
    for (String label : labels) {
      int start = usage.text.indexOf(label, from);
      from = start + label.length();
      ParameterInformation parameter = new ParameterInformation();
      parameter.setLabel(Tuple.two(start, from));
      parameters.add(parameter);
    }
    int active =
        argument < firstRepeated ? argument : firstRepeated + (argument - firstRepeated) % repeated;
    return new SignatureHelp(
        List.of(new SignatureInformation(usage.text, operator.help(), parameters)), 0, active);
  }
}
