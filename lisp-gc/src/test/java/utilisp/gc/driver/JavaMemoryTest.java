package utilisp.gc.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static utilisp.gc.Word.NIL;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import utilisp.gc.CollectorKind;
import utilisp.gc.GcEvent;
import utilisp.gc.GcListener;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.PauseKind;
import utilisp.gc.Root;
import utilisp.gc.verify.HeapVerifier;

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

    for (CollectorKind kind : CollectorKind.values()) {
      assertThat(output.lines()).containsSubsequence(kind + " full", kind + " usable");
    }
    assertThat(process.waitFor()).as(output).isZero();
  }

  static final class SmallJvm {
    private static final int MAX_FULL_PAUSES = 40;

    private SmallJvm() {}

    public static void main(String[] args) {
      for (CollectorKind kind : CollectorKind.values()) {
        exhaust(kind.newHeap(HeapOptions.DEFAULT.withSizes(1 << 16, HeapOptions.MAX_HEAP_BYTES)));
      }
    }

    private static void exhaust(Heap heap) {
      int[] fullPauses = {0};
      heap.monitor.addListener(
          new GcListener() {
            @Override
            public void pauseEnded(Heap paused, GcEvent event) {
              fullPauses[0] += event.kind() == PauseKind.FULL ? 1 : 0;
            }
          });
      Root chain = heap.openScope().hold(NIL);
      try {
        while (true) {
          int vector = heap.newVector(100);
          heap.setElement(vector, 0, chain.get());
          chain.set(vector);
        }
      } catch (OutOfSpaceException _) {
        System.out.println(heap.monitor.collector() + " full");
      }
      if (fullPauses[0] > MAX_FULL_PAUSES) {
        throw new AssertionError("thrashed for " + fullPauses[0] + " full collections");
      }
      chain.set(NIL);
      heap.newVector(100_000);
      HeapVerifier.verify(heap);
      System.out.println(heap.monitor.collector() + " usable");
    }
  }
}
