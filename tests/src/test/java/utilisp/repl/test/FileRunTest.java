package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.test.TestResult;
import utilisp.core.test.coverage.LineCounts;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;
import utilisp.repl.Invocation;

class FileRunTest implements FileRun.Listener {
  private static final String PROGRAM = "(deftest before)\n(deftest stuck (wait))\n(deftest after)";

  private final Semaphore gate = new Semaphore(0);
  private final List<TestResult> results = new ArrayList<>();

  /** A function that no interrupt reaches. */
  private final class Wait extends JavaFunction {
    Wait() {
      super(0, 0);
    }

    @Override
    public int apply(int base, int count) {
      gate.acquireUninterruptibly();
      return Word.NIL;
    }
  }

  @Override
  public boolean isCancelled() {
    return false;
  }

  @Override
  public void listed(String name, SourcePlace place) {}

  @Override
  public void began(String name) {}

  @Override
  public void ended(TestResult result) {
    results.add(result);
  }

  @Override
  public void crashed(Throwable fault) {}

  @Override
  public void loaded(LineCounts counts, Map<Path, FileStamp> stamps) {}

  private int run(int skip, String timeout) throws IOException {
    try (TestLisp lisp = TestLisp.plain()) {
      Vm vm = lisp.vm();
      int code = vm.codes.newCode(vm.symbols.intern("wait"), new Wait(), 0);
      vm.heap.setDefinition(vm.codes.name(code), code);
      Files.writeString(lisp.directory().resolve("a.l"), PROGRAM);
      Invocation invocation =
          new Invocation(List.of("test", "--timeout", timeout), lisp.directory());
      return new FileRun("a.l", new TestOptions(invocation), skip, this).run(vm);
    }
  }

  @Test
  void freshLispTakesOverFromOneThatDoesNotAnswer() throws IOException {
    int skip = run(0, "1");
    gate.release();
    assertThat(run(skip, "0")).isEqualTo(FileRun.FINISHED);
    assertThat(results).extracting(TestResult::name).containsExactly("before", "stuck", "after");
    assertThat(results.get(1).report()).startsWith("a.l:2: ERROR in stuck: timed out after 1 s");
    assertThat(results).filteredOn(TestResult::failed).hasSize(1);
  }
}
