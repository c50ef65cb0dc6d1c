package utilisp.repl.test;

import com.google.common.collect.ObjectArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import utilisp.repl.Call;

/** For tests that write test programs into a folder, and run {@code utilisp test} there. */
abstract class InTestFolder {
  @TempDir Path folder;

  final void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  final Call test(String... arguments) {
    return Call.in(folder, ObjectArrays.concat("test", arguments));
  }

  /** Runs one program, and returns the output without its {@code repeat:} lines. */
  final String report(String program, String... arguments) throws IOException {
    write("a.l", program);
    Call call = test(arguments);
    return (call.out() + call.err()).replaceAll(" *repeat: .*\n", "");
  }

  /** The same, with every object moved at every allocation. */
  final String stressedReport(String program) throws IOException {
    return report(program, "--gc-stress", "--heap-size=256k", "--seed=1");
  }
}
