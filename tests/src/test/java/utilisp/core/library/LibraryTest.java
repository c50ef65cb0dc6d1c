package utilisp.core.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;

class LibraryTest {
  private final TestLisp lisp = TestLisp.stressed(CollectorKind.MORRIS, 5);

  @AfterEach
  void close() {
    lisp.close();
  }

  private String withInput(String commands, String form) {
    return lisp.eval(
        "(let ((standard-input (inopen (string-stream \"" + commands + "\")))) " + form + ")");
  }

  @Test
  void aProgramThatRedefinesEverythingDoesNotHarmIt() {
    lisp.eval(
        """
        (defun f (depth name) (list depth name))
        (setq x '(1 2))
        (progn
          (setq intern 'car)
          (fill-vector default-macrotable nil)
          (vset default-readtable 39 1)
          (mapc '(defun mapc cond lets match putd princ prin1 cons append) 'make-undefined)
          (trace f)
          (f 1 2)
          (untrace f)
          (f 3 4))
        """);
    assertThat(lisp.output()).isEqualTo("+f#1: (1 2)\n-f#1: (1 2)\n");
  }

  @Test
  void loadingLeavesNoNamesAndNoGensymsBehind() {
    assertThat(lisp.eval("(untrace) (list (intern-soft \"trace-one\") (gensym))"))
        .isEqualTo("(nil g0000)");
    assertThat(lisp.vm().heap.stress()).isEqualTo(5);
  }

  @Test
  void editingAFileKeepsItsFlonumsExact() throws IOException {
    Path file = lisp.directory().resolve("data.l");
    Files.writeString(file, "(setq a 1) (setq pi 3.141592653589793)");
    assertThat(withInput("1 r 3 2 q", "(edf \"data.l\")")).isEqualTo("t");
    assertThat(lisp.eval("(boundp 'a)")).isEqualTo("nil");
    assertThat(lisp.eval("(exfile \"data.l\") (list a (=$ pi 3.141592653589793))"))
        .isEqualTo("(2 t)");
  }

  @Test
  void anAbandonedOrSpoiltEditLeavesTheFileAlone() throws IOException {
    Path file = Files.writeString(lisp.directory().resolve("data.l"), "(a) ; kept");
    assertThat(withInput("d 1 k", "(edf \"data.l\")")).isEqualTo("nil");
    assertThat(withInput("a b q", "(edf \"data.l\")"))
        .isEqualTo("error err:argument-type ((a) . b)");
    assertThat(file).hasContent("(a) ; kept");
  }

  @Test
  void editingAScriptKeepsItsInterpreterLines() throws IOException {
    String lines = "#!/usr/bin/env nix-shell\n#! nix-shell -i utilisp\n";
    Path file = Files.writeString(lisp.directory().resolve("script"), lines + "(setq a 1)");
    assertThat(withInput("1 r 3 2 q", "(edf \"script\")")).isEqualTo("t");
    assertThat(file).hasContent(lines + "(setq a 2)");
  }
}
