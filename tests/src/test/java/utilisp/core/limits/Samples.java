package utilisp.core.limits;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Arguments of every type, with their edge values. No text here can name a file elsewhere. */
final class Samples {
  /** What the forms below rely on. */
  static final String PRELUDE =
      """
      (defun fresh ((a) (b) (c)) (list a b c))
      (defmacro twice (form) (list 'list form form))
      (defun ring (x) (rplacd (last x) x) x)
      (defun knot (x) (rplaca x x))
      (defun tree (n) (cond ((= n 0) "leaf") (t (cons (tree (1- n)) (tree (1- n))))))
      (defun source-file ()
        (let ((out (outopen (stream "source.l")))) (print '(setq y (list 3)) out) (close out))
        "source.l")
      (defmacro reading (text form)
        `(lets ((standard-input (inopen (string-stream ,text))) (terminal-input standard-input))
           ,form))
      (setq x (list 1 2) y 2.5)
      """;

  /** Forms that make a new value, a type to a line or two. */
  private static final List<List<String>> VALUES =
      table(
          """
          0 | 1 | 2 | 3 | 1 | 2
          -1 | 0 | 7 | 28 | 32 | 97 | 255 | 256 | -33 | 134217727 | -134217728
          134217728 | -134217729 | 4294967296 | -9223372036854775808 | (expt 7 90)
          0.0 | -0.0 | 1.5 | -2.0 | 1.0^308 | -1.0^308 | 4.9^-324 | 134217728.0
          nil | t | 'x | 'y | 'unbound | 'fresh | 'twice | 'eq | 'weak | (symbol "") | (symbol "new")
          "" | "a" | "abcabc" | "  1f " | "-123456789012" | "*b?" | "data" | "/s/n" | "(a . b) 'c"
          (make-string 256 200) | (make-string 3 0) | (string 255) | "0123456789abcdef"
          (list 1) | (list 3 1 2) | (list 'x "s" 1.5 'x) | (list* 'x 'y 'z) | (list "b" "a" 97)
          '((x . 1) ("a" 2) (1.5)) | '((1 2) (3 (4))) | '(list x y) | '(quote x) | '(twice (ncons x))
          (tree 4)
          'fresh | 'list | (getd 'list) | (getd 'fresh) | '(lambda (a (b)) (ncons a) nil)
          '(lambda (a (b)) (throw 'out (list a))) | '(lambda) | '(lambda (1)) | '(macro . 1)
          (vector 0) | (vector 1) | (vector 3 '(1 "b" (c))) | (vector 256 readtable) | (vector 9 1)
          (reference (vector 3 "e") 2) | (reference (vector 1 1.5) 0) | (getd 'car)
          (inopen (string-stream "a (b . 1.5) ""c"" `(,d) #(1)\\nff")) | (inopen (string-stream "(("))
          (outopen (string-stream (make-string 40))) | (string-stream "closed") | (stream "data")
          (outopen (stream "data")) | (inopen (close (outopen (stream "empty")))) | (stream 2)
          (object) | (object 'x (list 1) 'y 2.5) | (make-object (object 'x 'fresh 'y 'list))
          (make-table) | (let ((tb (make-table 'eq))) (table-put tb 'x "v") tb) | (make-table 'weak)
          (weak-cons 'x (list 1)) | (make-ephemeron 'x (list 1))
          """);

  private static final List<List<String>> CIRCULAR =
      table("(ring (list 1 2)) | (ring (list '(x) '(y))) | (knot (list 1 2))");

  /** Parts of a macro call or a special form, well and badly made. */
  private static final List<List<String>> PARTS =
      table(
          """
          x | y | x | unbound | fresh | twice | nil | t | special | err:index
          0 | 1.5 | 134217728 | "s" | "/s and /c/n" | "/" | #(1 x)
          (list x y) | (ncons 1) | (plus y y) | (twice (ncons y)) | 'x | #'(lambda (a) (list a))
          (car x) | (nth 1 x) | (get 'x 'y) | (vref x 0) | (car) | (car x . y) | (car x y) | (1 2)
          (exit (list 1)) | (return (list 2)) | (go x) | (throw 'out (list 3))
          () | (a b) | (a (b (list a))) | (a . b) | (x) | (t) | (1) | ((1)) | (nil) | (quote)
          ((a (list 1)) (b (list 2))) | ((a 0 (1+ a))) | ((a) b) | ((a . 1)) | ((a 1 2 3)) | ((t 1))
          (t (list x)) | ((a . b) (list b a)) | ((list 1) (list 2)) | ('x . 1) | (x . y)
          """);

  private static final int CIRCULAR_ONE_IN = 150;

  private Samples() {}

  static String value(Random random) {
    return pick(random, random.nextInt(CIRCULAR_ONE_IN) == 0 ? CIRCULAR : VALUES);
  }

  /** Another value of the type that this one has, since operands mostly share theirs. */
  static String valueLike(String value, Random random) {
    List<List<String>> rows = VALUES.stream().filter(row -> row.contains(value)).toList();
    return rows.isEmpty() ? value(random) : pick(random, rows);
  }

  static String part(Random random) {
    return pick(random, PARTS);
  }

  private static String pick(Random random, List<List<String>> table) {
    List<String> row = table.get(random.nextInt(table.size()));
    return row.get(random.nextInt(row.size())).replace("\\n", "\n");
  }

  private static List<List<String>> table(String text) {
    return text.lines().map(line -> Stream.of(line.split(" \\| ")).toList()).toList();
  }
}
