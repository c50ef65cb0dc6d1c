package utilisp.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Runs a measurement in a JVM of its own, where nothing else has shaped the compiled code. */
final class FreshJvm {
  private FreshJvm() {}

  /** Returns the main class's standard output. */
  static String run(List<String> jvmOptions, Class<?> main, String... args)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    builder.command().addAll(jvmOptions);
    builder.command().addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    builder.command().addAll(List.of(args));
    Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(main.getSimpleName() + " " + List.of(args) + " failed: " + output);
    }
    return output;
  }
}
