package utilisp.core.compile.front;

import java.util.List;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Refusal;

/** The parts of a lambda expression. */
public record LambdaList(Datum lambda, List<Datum> parameters, int minArgs, Datum body) {
  public static LambdaList of(Datum lambda) {
    if (!lambda.cdr().isCons()) {
      throw new Refusal("lambda expression without parameters");
    }
    List<Datum> parameters = lambda.cdr().car().elements();
    int required = parameters.size();
    while (required > 0 && parameters.get(required - 1).isCons()) {
      required--;
    }
    return new LambdaList(lambda, parameters, required, lambda.cdr().cdr());
  }

  public int maxArgs() {
    return parameters.size();
  }

  public boolean accepts(int count) {
    return count >= minArgs && count <= maxArgs();
  }
}
