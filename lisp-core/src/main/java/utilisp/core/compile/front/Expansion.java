package utilisp.core.compile.front;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;

/**
 * What a macro call stands for, with what the code must do because its expander is not run again.
 *
 * @param gensyms how often the expander called gensym
 * @param gensymPrefix the prefix that it left for gensym, if it set one
 * @param variables those that it may have read free, with the values that they must still have
 */
public record Expansion(
    Datum form, int gensyms, @Nullable Datum gensymPrefix, Map<Datum, Datum> variables) {
  public static Expansion of(Datum form) {
    return new Expansion(form, 0, null, Map.of());
  }
}
