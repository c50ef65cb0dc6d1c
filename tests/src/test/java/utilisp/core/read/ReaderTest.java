package utilisp.core.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.core.Explanations;
import utilisp.core.TestLisp;
import utilisp.core.source.ReadListener;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.Known;

final class ReaderTest {
  private static final String HELPERS =
      """
      (defun in (text) (inopen (string-stream text)))
      (defun rd (text) (read (in text)))
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          (list (rd "abc") (rd "12") (rd "\"\"s\"\"") (rd "#x10")) → (abc 12 "s" 16)
          (rd "a/") → error err:read S#"a/"
          (rd "'") → error err:read S#"'"
          (rd "#") → error err:read S#"#"
          (rd "`") → error err:read S#"`"
          (rd "`,@") → error err:read S#"`,@"
          (rd "#\\") → error err:read S#"#\\"
          (rd "#! only") → error err:read S#"#! only"
          (rd "#x ") → error err:read S#"#x "
          (rd "#xfg") → error err:read S#"#xfg"
          (rd "#o18") → error err:read S#"#o18"
          (rd "#b2") → error err:read S#"#b2"
          (rd "123456789012345678901234567890abc") → /123456789012345678901234567890abc
          (list (rd "1.0^-400") (rd "-0.0")) → (+0.0000000^+00 -0.0000000^+00)
          (rd "1^99999999999999999999") → error err:floating-overflow nil
          (rd (string-append "(a" (string 13) "b)")) → (a b)
          (string-length (rd (string-append "a" (string 12) (string 28) (string 0)))) → 4
          (let ((standard-input (in "(a [b (c (d] e (f] g"))) (list (rind) (read))) → ((a (b (c (d))) e (f)) g)
          (let ((standard-input (in "[a '(b . (c] d"))) (list (rind "?") (read))) → ((a (quote (b c))) d)
          (let ((standard-input (in "x'y a Tab"))) (list (readquote) (readsharp) (readchar) (readchar))) → ((quote x) (function y) 97 9)
          (readfix 1) → error err:argument-type 1
          (let ((macrotable (vector 255))) (rd "a")) → error err:argument-type V#
          (progn (set-backquote-character "!") (set-unquote-character "~") (eval (rd "!(a ~(+ 1 2) ~@'(b) c)"))) → (a 3 b c)
          (progn (readmacro "!" '(lambda () (close standard-input))) (rd "(! a)")) → error err:io S#"(! a)"
          (progn (readmacro "!" '(lambda () (read))) (rd "(!")) → error err:end-of-file S#"(!"
          (progn (readmacro "!" '(lambda () (list 'f (read)))) (eval (rd "`(a !,(+ 1 2))"))) → (a (f 3))
          (progn (readmacro "!" '(lambda () (single-character "=") 'on)) (rd "(a=b ! a=b)")) → (a/=b on a /= b)
          (lets ((old (getd (quote intern)))) (defun intern (name) (string-length name)) (prog1 (rd "(abc de)") (putd (quote intern) old))) → (3 2)
          (let ((readtable (vector 256 readtable))) (vset readtable 97 'x) (rd "a")) → error err:argument-type V#
          (let ((x '(1 2))) `(,@x nil)) → (1 2 nil)
          (let ((x 1)) `(t nil ,x 2.5 "s" . t)) → (t nil 1 +0.2500000^+01 "s" . t)
          (let ((x 1)) (consp (vref (car `(#(,x))) 0))) → t
          (let ((x '(1))) (eq x (cdr `(a ,@x ,@nil)))) → nil
          (progn (setq a 'b b 'c c 'd) (eval (eval ```(,,,a ,',',a)))) → (d b)
          (let ((x '(a b)) (a 1) (b 2)) (eval ``(p ,,@x q))) → (p 1 2 q)
          """)
  void reads(String form, String expected) {
    try (TestLisp lisp = TestLisp.stressed()) {
      lisp.eval(HELPERS);
      assertThat(lisp.eval(form).replaceAll("V#\\d+", "V#")).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          1~~(a~ (b)~ → the input ends inside the form that begins at test:3
          1~'(a~ "b~c → the input ends inside the string that begins at test:3
          (a~ . b~ c) → more than one object follows a dot at test:3
          """)
  void namesThePlaceOfAMistake(String text, String explanation) {
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(Explanations.of(lisp, Known.ERR_READ, text.replace('~', '\n')))
          .isEqualTo(explanation);
    }
  }

  @Test
  void tellsAListenerTheExtentOfEachObject() {
    try (TestLisp lisp = TestLisp.stressed()) {
      List<String> extents = new ArrayList<>();
      ReadListener listener =
          new ReadListener() {
            @Override
            public void objectRead(int object, Span span) {
              extents.add(
                  span.line()
                      + ":"
                      + span.column()
                      + "-"
                      + span.endLine()
                      + ":"
                      + span.endColumn());
            }
          };
      SourceMap.of(lisp.vm()).setListener(listener);
      assertThat(lisp.eval("'(ab ()\n (c\n ))")).isEqualTo("(ab nil (c))");
      assertThat(extents)
          .containsExactly("1:2-1:4", "1:5-1:7", "2:2-2:3", "2:1-3:2", "1:1-3:3", "1:0-3:3");
    }
  }

  @Test
  void aTopLevelRecoversFromSpoiltTables() {
    try (TestLisp lisp = TestLisp.stressed()) {
      assertThat(lisp.eval("(setq readtable 5) 1")).isEqualTo("error err:argument-type 5");
      assertThat(lisp.eval("(setq macrotable 6) 1")).isEqualTo("error err:argument-type 6");
      assertThat(lisp.eval("'(a \"b\")")).isEqualTo("(a \"b\")");
    }
  }
}
