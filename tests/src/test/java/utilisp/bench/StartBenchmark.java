package utilisp.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** Times {@code ./utilisp -e 1} against a bare JVM's hello world, taking turns. */
public final class StartBenchmark {
  private static final int RUNS = 31;

  /** The peer. */
  public static final class Hello {
    private Hello() {}

    public static void main(String[] args) {
      System.out.println("hello");
    }
  }

  private StartBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path").split(File.pathSeparator)[0];
    String launcher = Path.of(System.getProperty("utilisp.root", "."), "utilisp").toString();
    double[] ours = new double[RUNS];
    double[] bare = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      ours[i] = millis(launcher, "-e", "1");
      bare[i] = millis(java, "-cp", classes, Hello.class.getName());
    }
    Arrays.sort(ours);
    Arrays.sort(bare);
    System.out.printf(
        "| `./utilisp -e 1` | bare JVM | ratio |%n| ---: | ---: | ---: |%n| %.0f ms | %.0f ms |"
            + " %.2f |%n",
        ours[RUNS / 2], bare[RUNS / 2], ours[RUNS / 2] / bare[RUNS / 2]);
  }

  private static double millis(String... command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    if (process.waitFor() != 0) {
      throw new IOException(command[0] + " failed");
    }
    return (System.nanoTime() - start) / 1e6;
  }
}
