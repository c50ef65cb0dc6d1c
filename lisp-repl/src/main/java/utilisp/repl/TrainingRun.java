package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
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

  private TrainingRun() {}

  public static void main(String[] args) throws IOException {
    Path script = Files.createTempFile("utilisp", ".l");
    try {
      Files.writeString(script, PROGRAM);
      run(List.of(script.toString()), "");
      run(List.of("--jit-threshold", "0", "--heap", "fusuma", script.toString()), "");
      run(List.of("--check", script.toString()), "");
    } finally {
      Files.delete(script);
    }
    run(List.of(), "(help 'car) (car 1) (cra 1)");
    Main.main(new String[] {"-e", "1"});
  }

  private static void run(List<String> arguments, String input) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Main.run(
        arguments, new Host(new ByteArrayInputStream(input.getBytes(UTF_8)), nowhere, nowhere));
  }
}
