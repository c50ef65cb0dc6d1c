package utilisp.core.limits;

import java.util.ArrayList;
import java.util.List;

/**
 * One call of a built-in, from a function of its own.
 *
 * @param parts forms for the arguments of a function; the text of the parts of anything else
 * @param inline whether the parts stand in the call, rather than being passed to its function
 */
record Call(String name, List<String> parts, boolean inline) {
  /** Defines {@code subject}, and leaves its arguments in {@code arguments}. */
  String setup() {
    List<String> parameters = new ArrayList<>();
    for (int i = 0; !inline && i < parts.size(); i++) {
      parameters.add("p" + i);
    }
    return "(defun subject (%s) (%s %s)) (setq result nil arguments (list %s))"
        .formatted(
            String.join(" ", parameters),
            name.replace("/", "//"),
            String.join(" ", inline ? parts : parameters),
            inline ? "" : String.join(" ", parts));
  }

  @Override
  public String toString() {
    return "(" + name + " " + String.join(" ", parts) + ")";
  }
}
