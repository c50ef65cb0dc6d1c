package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import utilisp.core.vm.Host;

/**
 * A short run of the usual kind. The launcher records the classes that it loads, for the class-data
 * archive.
 */
public final class TrainingRun {
  private static final String PROGRAM =
      """
      (defun f (n) (cond ((< n 2) n) (t (+ (f (1- n)) (f (- n 2))))))
      (defmacro m (x) `(list ,x "text" 1.5 (expt 2 100) (vector 2)))
      (do ((i 0 (1+ i))) ((= i 100000)) (cons i i))
      (prog (x) (setq x (mapcar '(3 25) 'f)) (return (m (sort x 'greaterp))))
      (format "/s/n" (string-append "a" 'b))
      (defun g (x) (catch 1 (unwind-protect (match x ((a . b) (setl (car x) (m b))) (t (g (list x)))))))
      (g 1) (compile f g) (g 1) (gc)
      """;

  /** Leads the compiler through the common forms, and through deoptimizing. */
  private static final String HOT_PROGRAM =
      """
      (declare (*table*) special)
      (defmacro twice (x) (let ((v (gensym))) `(let ((,v ,x)) (+ ,v ,v))))
      (defun area (self) (*$ (object-get self 'side) (sqrt (plus 1.5 (max 1 2)))))
      (defun h (n items (text "abc"))
        (lets ((shape (object 'side 2.0 'area 'area)) (v (vector 2 0)))
          (object-set shape 'size (vset v (\\ n 2) (send shape 'area)))
          (table-put *table* (substring text 1) (sref text 0))
          (putprop 'h (quotient (times (expt 7 40) n) 3) 'last)
          (mapc items (function (lambda (x) (and (oddp x) (lessp x 9) (push x items)))))
          (selectq n (1 (apply 'list items)) (t (funcall 'zerop (twice n))))
          (or (> n 0) (print (mapcan (filter items 'plusp) 'ncons)))
          (prog () again (cond ((0< (decr n 1)) (go again))) (return (nreverse items)))))
      (setq *table* (make-table 'equal))
      (do ((i 9 (1- i))) ((< i 0)) (h i (list 1 2)))
      (length (vector 2000000))
      """;

  private TrainingRun() {}

  public static void main(String[] args) throws IOException {
    OutputStream nowhere = OutputStream.nullOutputStream();
    runPrograms(nowhere);
    run(List.of(), "(help 'car) (car 1) (cra 1)", nowhere);
    Main.main(new String[] {"-e", "1"});
  }

  /**
   * Returns the exit status of each run. None should fail, since the classes that come after its
   * error would be missing from the archive.
   */
  static List<Integer> runPrograms(OutputStream err) throws IOException {
    Path script = Files.createTempFile("utilisp", ".l");
    try {
      Files.writeString(script, PROGRAM);
      return List.of(
          run(List.of(script.toString()), "", err),
          run(List.of("--jit-threshold", "0", "--heap", "fusuma", script.toString()), "", err),
          run(List.of("--jit-threshold", "0", "-e", HOT_PROGRAM), "", err),
          run(List.of("-e", "(exfile \"" + script + "\")"), "", err),
          run(List.of("--check", script.toString()), "", err));
    } finally {
      Files.delete(script);
    }
  }

  private static int run(List<String> arguments, String input, OutputStream err) {
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    return Main.run(arguments, new Host(in, OutputStream.nullOutputStream(), err));
  }
}
