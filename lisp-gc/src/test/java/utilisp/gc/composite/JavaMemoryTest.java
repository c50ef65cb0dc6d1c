package utilisp.gc.composite;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.Word.NIL;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Root;
import utilisp.gc.composite.Rows.Row;

/** A heap that may grow to 1 GiB, in a JVM that cannot give it a fiftieth of that. */
class JavaMemoryTest {
  @Test
  void refusalByTheJvmIsAFullHeap() throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                SmallJvm.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(output.lines()).containsSubsequence("full", "usable", "full", "usable");
    assertThat(process.waitFor()).as(output).isZero();
  }

  static final class SmallJvm {
    private SmallJvm() {}

    public static void main(String[] args) {
      for (Row row : Rows.collectors()) {
        exhaust(row.newHeap(1 << 16, HeapOptions.MAX_HEAP_BYTES));
      }
    }

    private static void exhaust(Heap heap) {
      Root chain = heap.openScope().hold(NIL);
      try {
        while (true) {
          int vector = heap.newVector(100);
          heap.setElement(vector, 0, chain.get());
          chain.set(vector);
        }
      } catch (OutOfSpaceException e) {
        System.out.println("full");
      }
      chain.set(NIL);
      heap.newVector(100_000);
      System.out.println("usable");
    }
  }
}
