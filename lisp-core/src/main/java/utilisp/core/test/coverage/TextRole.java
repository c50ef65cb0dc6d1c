package utilisp.core.test.coverage;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a piece of program text is to the form around it. */
enum TextRole {
  FORM,
  DATA,
  /** An item of a {@code prog}: a list is a form, and an atom is a tag. */
  STATEMENT,
  /** A list of forms, such as a clause of {@code cond}. */
  FORMS,
  /** A list of forms after a first element that is none, such as a binding. */
  KEYED_FORMS,
  /** A list of those. */
  BINDINGS,
  /** An argument of a program's macro, which may be anything. */
  UNKNOWN;

  /** The operators that evaluate some of their operands and not others. */
  private static final Set<String> BRANCHING =
      Set.of("cond", "selectq", "match", "and", "or", "if", "when", "unless", "case");

  /** The operators whose forms run at other times than they do themselves. */
  private static final Set<String> DEFERRING =
      Set.of("lambda", "defun", "macro", "defmacro", "deftest", "before-each", "after-each");

  /** The role of an element of a list that has this role, which is not {@link #FORM}. */
  TextRole ofElement(int index) {
    return switch (this) {
      case FORMS -> FORM;
      case KEYED_FORMS -> index == 0 ? DATA : FORM;
      case BINDINGS -> KEYED_FORMS;
      default -> this;
    };
  }

  /** The role of an element of a lambda expression, or of a special form or a macro's call. */
  static TextRole inSyntax(String operator, int index) {
    if (operator.equals("setq")) {
      return index > 0 && index % 2 == 0 ? FORM : DATA;
    }
    List<TextRole> operands = operands(operator);
    return index == 0 ? DATA : operands.get(Math.min(index, operands.size()) - 1);
  }

  /** The last role stands for all further operands too. */
  private static List<TextRole> operands(String operator) {
    return switch (operator) {
      case "quote", "function", "comment", "go", "pop", "declare", "defprop" -> List.of(DATA);
      case "compile", "revert", "trace", "untrace", "pp" -> List.of(DATA);
      case "progn", "prog1", "prog2", "and", "or", "loop", "catch" -> List.of(FORM);
      case "unwind-protect", "if", "when", "unless", "profile" -> List.of(FORM);
      case "check", "check-equal", "check-collected", "expect-failure" -> List.of(FORM);
      case "before-each", "after-each" -> List.of(FORM);
      case "deftest", "check-error", "defconst", "incr", "decr", "format" -> List.of(DATA, FORM);
      case "push" -> List.of(FORM, DATA);
      case "cond" -> List.of(FORMS);
      case "selectq", "match", "case" -> List.of(FORM, KEYED_FORMS);
      case "let", "lets", "let*", "lambda" -> List.of(BINDINGS, FORM);
      case "prog" -> List.of(BINDINGS, STATEMENT);
      case "do", "do*" -> List.of(BINDINGS, FORMS, STATEMENT);
      case "dolist", "dotimes", "setl" -> List.of(KEYED_FORMS, FORM);
      case "defun" -> List.of(DATA, BINDINGS, FORM);
      case "macro", "defmacro" -> List.of(DATA, DATA, FORM);
      default -> List.of(UNKNOWN);
    };
  }

  static boolean branches(@Nullable String operator) {
    return operator != null && BRANCHING.contains(operator);
  }

  static boolean defers(@Nullable String operator) {
    return operator != null && DEFERRING.contains(operator);
  }
}
