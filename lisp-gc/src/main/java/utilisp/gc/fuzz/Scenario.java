package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;

/** One case of the random test: a heap to start from, and what is done to it. */
record Scenario(HeapOptions options, List<Operation> operations) {
  private static final int STACK_WORDS = 4096;
  private static final long SMALLEST_BYTES = 4 << 10;
  private static final long FIXED_BYTES = 32 << 10;
  private static final long LARGEST_BYTES = 64 << 20;
  private static final int MAX_OPERATIONS = 600;
  private static final int MAX_NUMBER = 1 << 24;

  /** The same seed gives the same operations on every collector. */
  static Scenario generate(long seed, @Nullable MarkerKind marker) {
    SplittableRandom random = new SplittableRandom(seed);
    long initial = SMALLEST_BYTES << random.nextInt(4);
    HeapOptions options =
        random.nextInt(5) == 0
            ? new HeapOptions(FIXED_BYTES, FIXED_BYTES, STACK_WORDS, marker)
            : new HeapOptions(initial, LARGEST_BYTES, STACK_WORDS, marker);
    Action[] bag = Action.mixture(random);
    int registers = random.nextInt(3, Model.REGISTERS + 1);
    List<Operation> operations = new ArrayList<>();
    for (int left = random.nextInt(MAX_OPERATIONS); left >= 0; left--) {
      operations.add(
          new Operation(
              bag[random.nextInt(bag.length)],
              random.nextInt(registers),
              random.nextInt(registers),
              random.nextInt(registers),
              random.nextInt(MAX_NUMBER)));
    }
    return new Scenario(options, operations);
  }

  Scenario with(List<Operation> others) {
    return new Scenario(options, others);
  }
}
