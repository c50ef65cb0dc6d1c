package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import utilisp.repl.Call;
import utilisp.repl.Main;

/** What a run of a command gave. */
record Outcome(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("utilisp.root"));

  private static final int TIMEOUT_SECONDS = 120;

  static Outcome success(String out) {
    return new Outcome(0, out, "");
  }

  /** Runs {@code utilisp} in this JVM, with the given text on a pipe. */
  static Outcome of(Path directory, String input, String... arguments) {
    Call call = Call.fed(input, directory, arguments);
    return new Outcome(call.status(), call.out(), call.err());
  }

  /** Runs a shell command whose output is small. */
  static Outcome ofShell(Path directory, String command) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", command).directory(directory.toFile());
    builder.environment().put("ROOT", ROOT.toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process process = builder.start();
    process.getOutputStream().close();
    if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly();
      throw new AssertionError("timed out: " + command);
    }
    return new Outcome(
        process.exitValue(),
        new String(process.getInputStream().readAllBytes(), UTF_8),
        new String(process.getErrorStream().readAllBytes(), UTF_8));
  }

  /** Starts the command from this JVM's class path, with the launcher's usual options. */
  static List<String> javaCommand() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    for (String options : List.of("jvm", "collector", "memory", "compiler")) {
      command.add("@" + ROOT.resolve("lisp-repl/src/main/dist/lib/" + options + ".options"));
    }
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "--enable-native-access=ALL-UNNAMED"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    return command;
  }
}
