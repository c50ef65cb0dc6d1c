package utilisp.repl.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import utilisp.core.check.Checker;
import utilisp.core.check.SourceFiles;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.repl.Call;

/** Mistakes within one file, and their lookalikes that are none. */
class FindingsTest {
  @TempDir Path folder;

  private void verify(String text, String... arguments) throws IOException {
    new Planted(folder, text).verify(arguments);
  }

  @Test
  void names() throws IOException {
    verify(
        """
        (defun area (width (height 1)) (times width height))
        (defun show (items)
          (pritn items)                    ;! undefined function: pritn; did you mean print?
          (area)                           ;! area takes 1 or 2, but gets 0; the call is (area width (height 1))
          (area 1 2 3)                     ;! but gets 3
          (cons 1)                         ;! cons takes 2, but gets 1
          (list 'itmes
                itmes)                     ;! nothing binds or sets itmes; did you mean items?
          (mapcar items 'nowhere)          ;! undefined function: nowhere
          (funcall #'area)                 ;! area takes 1 or 2
          (apply 'and items)               ;! and is a special form
          (mapc items '(lambda (x) (car x x))) ;! car takes 1
          (push 1 stack)                   ;! sets stack
          ((lambda (a) a))                 ;! this lambda expression takes 1
          (later 1))
        (defun later (n) (prog () again (go agian))) ;! nowhere: agian; did you mean again?
        (eval '(missing))                  ;! undefined function: missing
        (deftest it (check (equal 1 (absent)))) ;! undefined function: absent
        (before-each (for-all ((n (gen-fixnum))) (check n lost))) ;! sets lost
        """);
  }

  @Test
  void malformedForms() throws IOException {
    verify(
        """
        (defun f (a b)
          (let ((c 1)
                (d))                       ;! malformed let: the binding (d) is not (var form)
            (list c d))
          (let (e) e)                      ;! the binding e
          (setq a 1 b)                     ;! b has no form after it
          (setq (car a) 1)                 ;! setl assigns a place
          (setq t 1)                       ;! t cannot be bound
          (cond (a 1)
                b)                         ;! the clause b is no list
          (prog2 a)                        ;! a part is missing
          (do (i) (t))                     ;! malformed do
          (incr a)                         ;! it is written (incr var n)
          (setl (length a) 1)              ;! cannot assign (length a)
          (format "/s and /s" a)           ;! the pattern needs more arguments
          ((car a) b)                      ;! the head of a form is not evaluated
          (length (1 2 3)))                ;! needs a quote
        (defun g)                          ;! malformed defun
        (quote a b) (pop argv 1) (cond (t 1) never) (lets ((p) (q 1 2)) (list p q))
        """);
  }

  @Test
  void habitsFromOtherLisps() throws IOException {
    verify(
        """
        (defun f (l)
          (mapcar 'car l)                  ;! the list comes first
          (mapc l '(1 2))                  ;! the list comes first
          (mapcar l (lambda (x) (1+ x)))   ;! a lambda expression needs a quote
          (if l 1 2)                       ;! (require 'common)
          (dolist (y l) (print y))         ;! (require 'common)
          (/ 4 2)                          ;! write //
          (+ 1 1.5)                        ;! plus takes any number
          (cond (l 1) (else 2))            ;! UtiLisp writes t
          (do () (nil) (return 1)))        ;! exit leaves a loop
        (defun g (a &optional b) a)        ;! (name default)
        (defun h (a . more) more)          ;! no rest parameter
        (defmacro m (a &body b) `(f ,a))   ;! a dot takes the rest
        (m 1)                              ;! the call is (m a &body b)
        (print ,argv)                      ;! inside a backquote
        (defvar *depth* 0)                 ;! use setq
        (print (list *depth* (g 1) (h 1 2 3)))
        """);
  }

  @Test
  void dynamicScopeIsNoMistake() throws IOException {
    verify(
        """
        (defun inner () (list depth seen (go out) (return 1) (exit 2)))
        (defun outer (depth) (prog () (inner) out))
        (defun start () (setq seen nil))
        (defun optional () (and (boundp 'verbose) verbose (definedp 'hook) (hook)))
        (declare (from-outside) special)
        (defun peek () from-outside)
        (setq table '((add lambda (amount) (helper)) (not code at all)))
        (defun helper () amount)
        (match argv ((one 'two . others) (list one others)))
        (comment (anything goes here))
        (cond (nil (switched off)) ((and nil (so is this))))
        (catch 'failed (let ((err:undefined-function '(lambda (a b) 1))) (on-purpose)))
        (check-error err:number-of-arguments (car))
        (defun match (pattern datum) (equal pattern datum))
        (defun step (a b) (match a b))
        (step 1 2)
        (trace outer)
        """);
  }

  @Test
  void macrosAreExpanded() throws IOException {
    verify(
        """
        (defun early (l) (for (x in l) (print x) (prnt x))) ;! undefined function: prnt
        (defmacro for ((var 'in list) . body) `(mapc ,list '(lambda (,var) ,@body)))
        (defun glue (a b) (intern (string-append a "-" b)))
        (macro record (forms)
          (cons 'progn (mapcar (cdr forms) '(lambda (f) `(defun ,(glue (car forms) f) (r) (get r ',f))))))
        (record book title year)
        (book-title 'b)
        (book-year)                        ;! book-year takes 1
        (book-price 'b)                    ;! undefined function: book-price
        (for x)                            ;! the call is (for (var (quote in) list) . body)
        (defmacro sloppy (x) `(vanished ,x))
        (sloppy 1)                         ;! vanished (in the expansion of sloppy)
        (macro at-run-time (forms) (list 'quote (eval (car forms))))
        (defun late (n) (at-run-time n (whatever (else))))
        (mapcar argv 'sloppy)              ;! sloppy is a macro
        """);
  }

  @Test
  void computedDefinitionsAreFound() throws IOException {
    verify(
        """
        (defun getter (name) (putd (intern (string-append "get-" name)) `(lambda (x) (get x ',name))))
        (mapc '(size colour) 'getter)
        (putd 'head (getd 'car))
        (defun set-up () (mapc '(red green) '(lambda (c) (set c c))) (defun inside () 1))
        (defun use-them () (list (get-size red) (get-later green) (head argv) (inside)))
        (get-colour)                       ;! get-colour takes 1
        (head 1 2)                         ;! head takes 1
        (print blue)                       ;! sets blue
        """);
  }

  @Test
  void aProgramMayHaveItsOwnDefun() throws IOException {
    verify(
        """
        (putd 'old-defun (getd 'defun))
        (macro defun (x)
          (cond ((neq (cadr x) 'fexpr) (cons 'old-defun x))
                (t (putd (car x) `(macro lambda (l) (list '(lambda . ,(cddr x)) (list 'quote l)))) nil)))
        (macro defvar (l) (set (car l) nil))
        (defun quote-all fexpr (l) l)
        (defvar *limit*)
        (defun f () (list *limit* (quote-all (a b) c)))
        (defun g () (f 1))                 ;! f takes 0
        """);
  }

  @Test
  void functionsThatAnExpanderStoresAreChecked() throws IOException {
    verify(
        """
        (macro de (l) (list 'quote (putd (car l) (cons 'lambda (cdr l)))))
        (de outer (depth)
          (inner depth))                   ;! inner takes 0
        (defun inner () (car depth depth)) ;! car takes 1
        (putd 'second-name (getd 'inner))
        """);
  }

  @Test
  void readMacrosAreRun() throws IOException {
    verify(
        """
        (readmacro "?" '(lambda () (list 'quote (list 'var (read)))))
        (readmacro "!" '(lambda () (readline) nil))
        (vset readtable (character "[") (vref readtable (character "(")))
        (vset readtable (character "]") (vref readtable (character ")")))
        ! free text ((( "
        [print ?x]
        [print y]                          ;! sets y
        (defun rules () (loop (or (read) (exit))))
        (rules)
        (parent tom bob)
        """);
  }

  @Test
  void parenthesesAreJudgedByIndentation() throws IOException {
    verify(
        """
        (defun f (x)
          (let ((y (+ x 1))                ;! a ) is missing, likely here, to close the ((y
            (print y)
            (print x)))

        (defun g (x)
          (cond ((f x) 1))                 ;! one ) too many, likely here
                (t 2)))

        (defun h (x)
          (print "text)                    ;! this string is never closed
          (print "more"))

        (defun i (x)
          (print x)
          (g x)                            ;! to close the (defun of line 14

        (defun j () (list (f 1) (g 1) (h 1)))) ;! one ) too many
        (i)                                ;! i takes 1
        (a . b c)                          ;! more than one object follows a dot
        (print '(1 2)                      ;! a ) is missing
        """);
  }

  @Test
  void severalClosersMayBeMissingInOnePlace() throws IOException {
    verify(
        """
        (defun f (x)
          (cond ((null x) 1)
                (t (f x)                   ;! a ) is missing, likely here, to close the (t
          (print x)
          (print x))

        (defun g (x)
          (let ((y (list (f x              ;! a ) is missing, likely here, to close the (f
            (print y)
            (print x)))
        """);
  }

  @Test
  void surplusClosersMayBeAStyle() throws IOException {
    verify(
        """
        (defun a () 1)))
        (defun b ()
        (list "
        (defun in a string" '/) 2))))
        (defun c () 3))
        (defun d (x)
          (print x))                       ;! one ) too many
          (print 2))
        """);
  }

  @Test
  void formsSurviveCollections() throws IOException {
    Path file = folder.resolve("main.l");
    Files.writeString(
        file,
        """
        (defmacro twice (x) `(progn ,x ,x))
        (defun f (a) (do ((i 0 (1+ i))) ((> i a)) (twice (g i)) (twice) (setl (car a) b)))
        (f 1 2
        """);
    Host host = new Host(System.in, System.out, System.err);
    SourceFiles files = new SourceFiles(host);
    Checker checker =
        new Checker(
            files,
            options -> {
              Heap heap = CollectorKind.CHENEY.newHeap(options.withSizes(1 << 18, 1 << 20));
              heap.setStress(3);
              return heap;
            });
    assertThat(
            checker.check(List.of(files.read(file)), false).findings().stream()
                .map(f -> f + "\n")
                .collect(Collectors.joining()))
        .hasLineCount(4)
        .isEqualTo(Call.in(folder, "check", file.toString()).out());
  }
}
