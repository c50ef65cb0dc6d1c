package utilisp.repl.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.read.Syntax;
import utilisp.core.token.LispText;

/** In these texts {@code ~} is a newline. */
class LispTextTest {
  private static LispText divide(String text) {
    return new LispText(
        text.replace('~', '\n'), c -> c <= Byte.MAX_VALUE ? Syntax.standard(c) : Syntax.ORDINARY);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a",
        "(a) (b)",
        "/(",
        "\"(\"",
        "a ; (",
        "(a))",
        "\"a\"\"\"",
        "\"/\"",
        "#\\/(",
        "a,",
        "(\\ 7 2)"
      })
  void complete(String text) {
    assertThat(divide(text).isComplete()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(", "(a /)", "\"a\"\"", "(a ; )", "'", "' ; c", "#'", "`(a ,@", "a/", ") (", "#(a"
      })
  void incomplete(String text) {
    assertThat(divide(text).isComplete()).isFalse();
  }

  @Test
  void aProgramsReadTableDecides() {
    LispText text =
        new LispText(
            "[a /]", c -> Syntax.standard(c == '[' ? '(' : c == ']' ? ')' : c == '/' ? 'a' : c));
    assertThat(text.isComplete()).isTrue();
    assertThat(text.tokens.get(0).closer).isNotNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '!',
      value = {
        "(defun f (x) | 2",
        "(defun f (x)~  (cond ((null x) 0) | 8",
        "(let ((a 1) | 6",
        "(list | 1",
        "(list~ a | 1",
        "(list 'a ; note | 6",
        "(日本 a | 6",
        "(list \"text | 0",
        "(a) | 0"
      })
  void indentation(String text, int column) {
    assertThat(Indentation.after(divide(text))).isEqualTo(column);
  }
}
