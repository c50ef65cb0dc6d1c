package utilisp.repl.record;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class RewritingLoaderTest {
  /** Stands for a collector that grows its heap, and has a table beside it. */
  public static final class Grower implements UnaryOperator<int[]> {
    @Override
    public int[] apply(int[] memory) {
      int[] table = new int[4];
      table[0] = memory[0];
      memory[1] = table[0] + 1;
      Arrays.fill(memory, 2, 5, 9);
      System.arraycopy(memory, 0, memory, 5, 2);
      int[] larger = Arrays.copyOf(memory, 8);
      larger[7] = 3;
      return larger;
    }
  }

  private final WordCounter counter = new WordCounter();

  @Test
  void countsTheWordsOfTheOldAndTheNewHeapAndOfNoOtherArray() throws IOException {
    int[] memory = {4, 0, 0, 0, 0, 0, 0};
    counter.follow(memory);
    counter.pauseStarting();
    int[] larger = rewrittenGrower().apply(memory);
    counter.follow(larger);
    assertArrayEquals(new int[] {4, 5, 9, 9, 9, 4, 5, 3}, larger);
    assertEquals(1 + 2 + 7, counter.reads());
    assertEquals(1 + 3 + 2 + 7 + 1, counter.writes());
  }

  @Test
  void countsOnlyThePresentHeapBetweenPauses() throws IOException {
    int[] memory = new int[7];
    counter.follow(memory);
    assertEquals(8, rewrittenGrower().apply(memory).length);
    assertEquals(1 + 3 + 2, counter.writes());
  }

  @Test
  void aStoreOutOfBoundsFailsAsBeforeAndIsNotReported() throws IOException {
    int[] memory = new int[1];
    UnaryOperator<int[]> grower = rewrittenGrower();
    counter.follow(memory);
    assertThrows(ArrayIndexOutOfBoundsException.class, () -> grower.apply(memory));
    assertEquals(0, counter.writes());
  }

  @SuppressWarnings("unchecked")
  private UnaryOperator<int[]> rewrittenGrower() throws IOException {
    String name = Grower.class.getName();
    try (InputStream in =
        Grower.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
      Map<String, byte[]> plugin = Map.of(name, in.readAllBytes());
      return (UnaryOperator<int[]>)
          new RewritingLoader(counter, _ -> false, plugin).instantiate(Grower.class);
    }
  }
}
