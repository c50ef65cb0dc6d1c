package utilisp.core.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.CollectorKind;
import utilisp.gc.Word;

/** Any bytes, under any table, give objects or Lisp errors; and the heap stays sound. */
final class ReaderFuzzTest {
  private static final int CASES = Boolean.getBoolean("utilisp.long") ? 3_000 : 150;
  private static final int STRESS_PERIOD = 41;
  private static final String TELLING_BYTES = "((()))\"\"''``,,@@##;/.. \n\n  +-^019xob\\![]af";

  /** Goes on after each error, a bounded number of times; what is read is printed as well. */
  private static final String DRIVER =
      """
      (defun give-up (what (where)) (throw 'failed 'failed))
      (defun read-all (text changes)
        (let ((readtable (vector 256 readtable)) (macrotable (vector 256 macrotable))
              (standard-input (inopen (string-stream text))) (objects 0)
              (err:read 'give-up) (err:argument-type 'give-up) (err:floating-overflow 'give-up)
              (err:undefined-function 'give-up) (err:end-of-file 'give-up))
          (mapc changes '(lambda (c) (vset readtable (car c) (cadr c))
                                     (vset macrotable (car c) (vref default-macrotable (caddr c)))))
          (do ((turn 0 (1+ turn))) ((or (null (stream-mode standard-input)) (> turn 100)))
            (catch 'failed (prind (print (cond ((oddp turn) (rind)) (t (read)))) 20) (incr objects 1)))
          (cond ((stream-mode standard-input) 'stuck) (t objects))))
      """;

  @ParameterizedTest
  @EnumSource(names = {"MORRIS", "FUSUMA", "BAKER"})
  void survivesRandomTextAndTables(CollectorKind kind) {
    Random random = new Random(kind.name().hashCode());
    long objects = 0;
    try (TestLisp lisp = TestLisp.stressed(kind, STRESS_PERIOD)) {
      lisp.eval(DRIVER);
      Vm vm = lisp.vm();
      for (int i = 0; i < CASES; i++) {
        byte[] text = new byte[random.nextInt(40)];
        for (int at = 0; at < text.length; at++) {
          text[at] = (byte) randomByte(random);
        }
        lisp.run(() -> {
          vm.heap.push(Boxes.newString(vm.heap, text));
          int variable = vm.symbols.intern("text");
          vm.heap.setValue(variable, vm.heap.pop());
        });
        String outcome = lisp.eval("(read-all text '(" + randomChanges(random) + "))");
        assertThat(outcome).as("case %d", i).containsOnlyDigits();
        objects += Integer.parseInt(outcome);
        lisp.output();
      }
    }
    assertThat(objects).isGreaterThan(CASES);
  }

  private static int randomByte(Random random) {
    return random.nextInt(8) == 0
        ? random.nextInt(Syntax.TABLE_LENGTH)
        : TELLING_BYTES.charAt(random.nextInt(TELLING_BYTES.length()));
  }

  private static String randomChanges(Random random) {
    StringBuilder changes = new StringBuilder();
    for (int n = random.nextBoolean() ? 0 : random.nextInt(8); n > 0; n--) {
      int bits =
          random.nextBoolean()
              ? Syntax.standard(randomByte(random))
              : random.nextInt() & random.nextInt() & Word.MAX_FIXNUM;
      String entry = random.nextInt(20) == 0 ? "nil" : Integer.toString(bits);
      changes.append("(%d %s %d)".formatted(randomByte(random), entry, randomByte(random)));
    }
    return changes.toString();
  }
}
