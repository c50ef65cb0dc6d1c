package utilisp.core.check;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.Span;

/**
 * A list in a program's text, or an atom in that list. For what a macro has built, the list is the
 * macro's call. Few sites are ever reported, so the atom is looked for only then.
 *
 * @param builder the program's macro that built the code, or null if the code was written so
 */
record TextPlace(
    TopLevelForm form, Span list, @Nullable String atom, boolean isHead, @Nullable String builder) {
  static TextPlace of(TopLevelForm form, Span list) {
    return new TextPlace(form, list, null, false, null);
  }

  TextPlace at(String name) {
    return new TextPlace(form, list, name, false, builder);
  }

  TextPlace atHead(String name) {
    return new TextPlace(form, list, name, true, builder);
  }

  TextPlace builtBy(String macro) {
    return new TextPlace(form, list, atom, isHead, builder == null ? macro : builder);
  }

  Span span() {
    return Objects.requireNonNullElse(atomSpan(), list);
  }

  /** Whether the atom is there in the text, and not only in an expansion. */
  boolean isWritten() {
    return atomSpan() != null;
  }

  /** Words for a message, if what it speaks of cannot be seen at this place. */
  String origin() {
    return builder == null || isWritten() ? "" : " (in the expansion of " + builder + ")";
  }

  private @Nullable Span atomSpan() {
    return atom == null ? null : form.find(atom, list, isHead);
  }
}
