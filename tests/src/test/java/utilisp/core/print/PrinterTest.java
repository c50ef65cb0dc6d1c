package utilisp.core.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.core.TestLisp;
import utilisp.core.stream.Bytes;
import utilisp.core.vm.Vm;

final class PrinterTest {
  /** The second column is the output, with ~ for a newline, and then the value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          (let ((digits 1)) (prin1 '(0.25 0.35 0.95 0.15)) 1) → (+0.2^+00 +0.4^+00 +1.0^+00 +0.2^+00)1
          (let ((digits 20)) (prin1 '(0.1 2^23)) 1) → (+0.10000000000000000000^+00 +0.20000000000000000000^+24)1
          (let ((digits 3)) (prin1 4.9^-324) 1) → +0.500^-3231
          (let ((digits 0)) (prin1 1.5)) → error err:argument-type 0
          (let ((digits 0)) (prind 1.5)) → error err:argument-type 0
          (let ((printlevel nil)) (prin1 '(a))) → error err:argument-type nil
          (let ((readtable 5)) (princ 'a) (prin1 'a)) → aerror err:argument-type 5
          (progn (prin1 (list (symbol "") 'a)) 1) → ( a)1
          (let ((printlevel 2) (printlength 3) (print:symbol '(lambda (s f) (princ "<") (print:symbol s) (princ ">")))) (prin1 '(a (b) c)) 1) → (<a> <?> <???>)1
          (lets ((old (getd 'print:fixnum))) (defun print:fixnum (n f) (princ "n")) (prin1 '(1)) 2) → (n)2
          (let ((print:fixnum '(lambda (n f) (gc) (list n)))) (list (prin1 '("a" 1 "b")) (prin1 2))) → ("a"  "b")(("a" 1 "b") (2))
          (let ((print:fixnum '(lambda (n f) (close standard-output)))) (prin1 '(1) (outopen (string-stream "..")))) → error err:io S#"(."
          (print:cons 1) → error err:argument-type 1
          (print:fixnum 'a) → error err:argument-type a
          (list (atomlength (vector 0)) (atomlength terminal-input) (atomlength -1.5)) → (8 8 14)
          (format "a/q") → error err:argument-type "a/q"
          (format "a/") → error err:argument-type "a/"
          (format pattern) → error err:argument-type pattern
          (format "é/i//" ''a) → é'a~/nil
          (prind '(a (b (c (d)))) 80 nil 2) → (a (b ?))~nil
          (prind '((1 2 3) (1 2 3 4) . 5) nil nil 0 3) → ((1 2 3) (1 2 ???) . 5)~nil
          (prind '((quote) (quote a b) (quote . a) (a quote b))) → ((quote) (quote a b) (quote . a) (a quote b))~nil
          (prind '(# #a /#x /#1 /,a /`)) → (# #a /#x /#1 /,a /`)~nil
          (let ((usebq t)) (prind '(f (list 'a (list 'b c) 1 (g)) '(list x) (list)))) → (f `(a (b ,c) 1 ,(g)) '(list x) (list))~nil
          (prind '(defun f (x) (cond ((atom x) x) (t (f (car x))))) 26) → (defun f (x)~  (cond ((atom x) x)~        (t (f (car x)))))~nil
          (prind '(1 2 3 4 5 6 7 8 9) 12) → (1 2 3 4 5 6~ 7 8 9)~nil
          (progn (princ "x = ") (prind '((a 1) (b 2) (c 3)) 17)) → x = ((a 1)~     (b 2)~     (c 3))~nil
          (prind '((a 1) (b 2) (c 3)) 13 t) → ((a 1) (b 2)~ (c 3))~nil
          (list (pp cond) (pp nil)) → (nil nil)
          (progn (print (object 'x 1 'name "n" 'in (object))) 1) → O#{x: 1 name: "n" in: O#{}}~1
          (let ((o (object))) (object-set o 'me (list o)) (princ o) 1) → O#{me: (O#{...})}1
          (let ((o (object 'a 1))) (princ (object 'p o 'q o)) 1) → O#{p: O#{a: 1} q: O#{a: 1}}1
          (let ((printlevel 2)) (princ (list (object))) 1) → (?)1
          (lets ((l (list 1)) (w (weak-cons 'a l))) (rplaca l w) (princ w) 1) → W#(a . (W#(...)))1
          (let ((e (make-ephemeron (list 1) 2))) (gc) (princ (list e (make-ephemeron 'k 'v))) 1) → (E#broken E#(k . v))1
          (let ((tb (make-table 'eq))) (table-put tb 1 2) (princ tb) 1) → T#{eq 1}1
          """)
  void prints(String form, String expected) {
    try (TestLisp lisp = TestLisp.stressed()) {
      String value = lisp.eval(form);
      assertThat(lisp.output().replace('\n', '~') + value).isEqualTo(expected);
    }
  }

  @Test
  void aDenseCyclicGraphOfObjectsShowsEachOnce() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval(
          """
          (setq printlevel 0 printlength 0 all nil)
          (do ((i 0 (1+ i))) ((= i 30)) (push (object 'id i) all))
          (mapc all '(lambda (o) (object-set o 'others all)))
          (prind (car all))
          """);
      assertThat(lisp.output().split("id:")).hasSize(31);
    }
  }

  @Test
  void textForJavaIsBoundedAndTouchesNothing() {
    try (TestLisp lisp = TestLisp.stressed()) {
      lisp.eval(
          """
          (setq ring (list "日本") knot (list 1) huge (expt 7 400000))
          (progn (rplacd ring ring) (rplaca knot knot) nil)
          """);
      Vm vm = lisp.vm();
      lisp.run(() -> {
        vm.heap.push(vm.heap.value(vm.symbols.intern("huge")));
        vm.heap.push(vm.heap.value(vm.symbols.intern("knot")));
        int ring = vm.heap.value(vm.symbols.intern("ring"));
        int knot = vm.heap.pop();
        long pauses = vm.heap.monitor.pauses();
        assertThat(Printer.text(vm, ring, false, new Limits(0, 0, 12))).isEqualTo("(日本 日...");
        assertThat(Printer.text(vm, knot, true, Limits.BRIEF)).isEqualTo("((((?))))");
        assertThat(Printer.text(vm, vm.heap.pop(), true, Limits.BRIEF)).contains("bits");
        Limits bytesOnly = new Limits(0, 0, 5000);
        assertThat(Printer.layout(vm, ring, 40, bytesOnly)).endsWith("...").contains("\n");
        assertThat(Printer.layout(vm, knot, 40, bytesOnly)).hasSizeLessThan(5010);
        assertThat(vm.heap.monitor.pauses()).isEqualTo(pauses);
      });
    }
  }

  @Test
  void exactFlonumsReadBackAsThemselves() {
    Random random = new Random(1);
    try (TestLisp lisp = TestLisp.plain()) {
      for (int i = 0; i < 3000; i++) {
        double value = Double.longBitsToDouble(random.nextLong() >> random.nextInt(2) * 12);
        if (Double.isFinite(value)) {
          Bytes text = new Bytes(lisp.vm());
          FlonumText.write(value, 7, true, text);
          assertThat(Double.parseDouble(text.text(0, text.length()).replace('^', 'e')))
              .isEqualTo(value);
        }
      }
    }
  }

  @Test
  void prindKeepsWithinItsWidthAndReadsBack() {
    Random random = new Random(2);
    try (TestLisp lisp = TestLisp.plain()) {
      for (int i = 0; i < (Boolean.getBoolean("utilisp.long") ? 5_000 : 300); i++) {
        int width = 14 + random.nextInt(60);
        lisp.eval("(setq x '" + randomText(random, random.nextInt(150)) + ")");
        lisp.eval("(prind x " + width + (random.nextBoolean() ? " t)" : ")"));
        String text = lisp.output();
        assertThat(text.lines().toList()).allMatch(line -> line.length() <= width, text);
        assertThat(lisp.eval("(equal x '" + text + ")")).as(text).isEqualTo("t");
      }
    }
  }

  private static String randomText(Random random, int size) {
    String[] atoms = {
      "a", "defun", "let", "longish-name", "\"a b\"", "-12", "/#x", "/,", "#", "/.", "nil"
    };
    if (size == 0) {
      return atoms[random.nextInt(atoms.length)];
    }
    if (random.nextInt(6) == 0) {
      return (random.nextBoolean() ? "'" : "#'") + randomText(random, size - 1);
    }
    StringBuilder list = new StringBuilder("(");
    for (int left = size; left > 0; ) {
      int part = random.nextBoolean() ? 0 : random.nextInt(left);
      list.append(randomText(random, part)).append(' ');
      left -= part + 1;
    }
    return list + (random.nextInt(8) == 0 ? ". " + randomText(random, 0) : "") + ")";
  }
}
