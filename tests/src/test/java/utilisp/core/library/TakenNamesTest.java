package utilisp.core.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;
import utilisp.gc.CollectorKind;

/** A program may take any predefined name, and the reader, the macros and the libraries go on. */
class TakenNamesTest {
  /** What {@code docs/differences.md} lists. */
  private static final Set<String> FOLLOWED =
      Set.of("+", "princ", "putprop", "append", "cons", "list", "quote");

  /** The program's text reaches each operator by an alias, so only expansions can meet its name. */
  private static final String PROGRAM =
      """
      (setq x (list 1 2 3 4 5) v (@vector 2) s (@string-append "ab") n 5) (setq r (@reference v 1))
      (@defun f (a (b 2)) `(,a ,b c ,@x d e . ,n))
      (@macro m (forms) `(f ,@forms))
      (@defmacro d (a . more) `(list ,a ,@more 0))
      (@autoload (lazy) "(@defun lazy () 'loaded)" @exstr)
      (@defprop p 1 q) (@defnprop p (lambda () 1) fn) (@defconst k 7) (@declare (k) special)
      (@incr n 3) (@decr n 1) (@setl n (list n))
      (@setl (car x) 6) (@setl (cadr x) 7) (@setl (third x) 8) (@setl (nth 3 x) 9)
      (@setl (cdddr x) (list 0)) (@setl (vref v 0) 1) (@setl (deref r) 2) (@setl (sref s 0) 65)
      (@setl (get 'p 'z) 3) (@setl (plist 'u) nil) (@setl (getd 'g) '(lambda () 'g))
      (@setl (table-get (@make-table) 1) 2) (@setl (object-get (@object) 'a) 2)
      (@format "/s /c/b/t./g/n" s s 33 20 x) (@pp f)
      (@trace f) (m 1) (@untrace f) (@compile g) (@revert g)
      (defstruct point px (py 0))
      (setq pt (make-point 1))
      (@defun fill (p) (dolist (e '(1 4)) (@setl (point-py p) e)))
      (@compile fill) (fill pt)
      (@prin1
       (list (m 1) (d 1 2) (lazy) (g) (@macro-expand m 1) (@plist 'p) k x s (@vref v 1)
             (@do ((i 0 (@1+ i)) (j nil (cons i j))) ((@= i 2) j))
             (@do* ((i 0 (@1+ i)) (j nil (cons i j))) ((@= i 2) j))
             (if nil 1 2) (when t 1) (unless nil 2) (let* (a (b 1)) b) (case 1 (2 3) (otherwise 4))
             (dolist (e x e) (@princ e)) (dotimes (i 2 i) (@princ i))
             (point-px pt) (point-py (copy-point pt)) (point-p pt)))
      (@exstr "(@edv x) 2 p 0 r 1 one bi 2 3 pp q")
      (@prin1 x)
      """
          .replace("(setq", "(@setq");

  /** Makes {@code @name} another name for each operator. */
  private static void addAliases(TestLisp lisp, List<String> names) {
    var vm = lisp.vm();
    for (String name : names) {
      int alias = vm.heap.push(vm.symbols.intern("@" + name));
      int definition = vm.heap.definition(vm.symbols.intern(name));
      vm.heap.setDefinition(vm.roots.stack[alias], definition);
      vm.heap.pop();
    }
  }

  private static List<String> operators() {
    return Stream.concat(
            Stream.of(SpecialForm.values()).map(SpecialForm::lispName),
            BuiltinInfo.all().stream().map(BuiltinInfo::name))
        .toList();
  }

  /** The hooks are variables that hold their own names, so their definitions are meant to count. */
  private static boolean isHook(String name) {
    return name.startsWith("print:") || name.startsWith("err:") || name.equals("intern");
  }

  private static String transcript(List<String> taken, boolean beforeLoading, TestLisp lisp) {
    try (lisp) {
      int stress = lisp.vm().heap.stress();
      lisp.vm().heap.setStress(0);
      addAliases(lisp, operators());
      if (!beforeLoading) {
        lisp.eval("(@require 'common)");
      }
      for (String name : taken) {
        int symbol = lisp.vm().heap.push(lisp.vm().symbols.intern(name));
        lisp.eval("(@putd 'own '(lambda () 'own))");
        int own = lisp.vm().heap.definition(lisp.vm().symbols.intern("own"));
        lisp.vm().heap.setDefinition(lisp.vm().roots.stack[symbol], own);
        lisp.vm().heap.pop();
      }
      lisp.eval("(@require 'common)");
      lisp.vm().heap.setStress(stress);
      return lisp.eval(PROGRAM) + "\n" + lisp.output();
    }
  }

  /** All at once: if no name makes a difference then, none does alone. */
  @Test
  void onlyTheListedNamesMakeADifference() {
    String expected = transcript(List.of(), true, TestLisp.plain());
    assertThat(expected).startsWith("(one (7 8) 0)\n").contains("+f#1: (1 2)", "loaded g");
    List<String> taken = new ArrayList<>(operators());
    taken.removeIf(name -> FOLLOWED.contains(name) || isHook(name));
    List<String> readers =
        List.of("car", "cadr", "third", "nth", "cdddr", "vref", "deref", "sref", "get", "plist");
    // With a reader of its own, a program also gets its own writer.
    List<String> apart = new ArrayList<>(readers);
    apart.addAll(List.of("getd", "table-get", "object-get"));
    taken.removeAll(apart);
    assertThat(transcript(taken, true, TestLisp.plain())).isEqualTo(expected);
    assertThat(transcript(apart, true, TestLisp.plain())).isEqualTo(expected);
    assertThat(transcript(apart, false, TestLisp.plain())).isEqualTo(expected);
    assertThat(transcript(taken, false, TestLisp.stressed(CollectorKind.CHENEY, 7)))
        .isEqualTo(expected);
  }

  @Test
  void aProgramThatReplacesAFamilyGetsAllOfIt() {
    try (TestLisp lisp = TestLisp.stressed()) {
      lisp.eval("(putd '- (getd 'times)) (defun terpri () (princ '!)) (setq n 5)");
      assertThat(lisp.eval("(format \"/n\") (decr n 2)")).isEqualTo("3");
      lisp.eval("(putd '+ (getd 'plus)) (putd 'princ (getd 'prin1))");
      assertThat(lisp.eval("(format \"/n\") (decr n 2)")).isEqualTo("6");
      assertThat(lisp.output()).isEqualTo("\n!");
      lisp.eval("(defun table-get (k l) k) (defun table-put (k l v) (list 'own k l v))");
      assertThat(lisp.eval("(setl (table-get 1 2) 3)")).isEqualTo("(own 1 2 3)");
    }
  }

  @Test
  void aLongTemplateSharesItsTail() {
    try (TestLisp lisp = TestLisp.stressed()) {
      lisp.eval("(setq tail (list 1)) (setq all `(" + "a ".repeat(40) + ". ,tail))");
      assertThat(lisp.eval("(eq (nthcdr 40 all) tail)")).isEqualTo("t");
    }
  }
}
