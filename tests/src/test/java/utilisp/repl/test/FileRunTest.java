package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.test.TestResult;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

class FileRunTest {
  private static final String PROGRAM = "(deftest before)\n(deftest stuck (wait))\n(deftest after)";

  private final Semaphore gate = new Semaphore(0);
  private final List<TestResult> results = new ArrayList<>();

  /** A function that no interrupt reaches. */
  private final class Wait extends NativeFunction {
    @Override
    public int minArgs() {
      return 0;
    }

    @Override
    public int maxArgs() {
      return 0;
    }

    @Override
    public int apply(int base, int count) {
      gate.acquireUninterruptibly();
      return Word.NIL;
    }
  }

  private int run(int skip, Duration timeout) throws IOException {
    try (TestLisp lisp = TestLisp.plain()) {
      Vm vm = lisp.vm();
      int code = vm.codes.newCode(vm.symbols.intern("wait"), new Wait(), 0);
      vm.heap.setDefinition(vm.codes.name(code), code);
      Files.writeString(lisp.directory().resolve("a.l"), PROGRAM);
      return new FileRun("a.l", new FileRun.Rules("", timeout), skip, results::add).run(vm);
    }
  }

  @Test
  void freshLispTakesOverFromOneThatDoesNotAnswer() throws IOException {
    int skip = run(0, Duration.ofSeconds(1));
    gate.release();
    assertThat(run(skip, Duration.ZERO)).isEqualTo(FileRun.FINISHED);
    assertThat(results).extracting(TestResult::name).containsExactly("before", "stuck", "after");
    assertThat(results.get(1).report()).startsWith("a.l:2: ERROR in stuck: timed out after 1 s");
    assertThat(results).filteredOn(TestResult::passed).hasSize(2);
  }
}
