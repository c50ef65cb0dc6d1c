package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;

/** One case of the random test: a heap to start from, and what is done to it. */
record Scenario(HeapOptions options, List<Operation> operations) {
  private static final int STACK_WORDS = 4096;
  private static final long SMALLEST_BYTES = 4 << 10;
  private static final long FIXED_BYTES = 32 << 10;
  private static final long LARGEST_BYTES = 64 << 20;
  private static final int MAX_OPERATIONS = 500;

  /** An idiom comes before one operation in so many, and begins every second case. */
  private static final int IDIOM_PERIOD = 200;

  // The numbers that an encoded scenario begins with, and that each operation takes.
  private static final int OPTION_NUMBERS = 3;
  private static final int OPERATION_NUMBERS = 5;
  private static final int NO_MARKER = -1;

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
      if (random.nextInt(operations.isEmpty() ? 2 : IDIOM_PERIOD) == 0) {
        OperationIdioms.addOne(random, operations);
      }
      operations.add(
          new Operation(
              bag[random.nextInt(bag.length)],
              random.nextInt(registers),
              random.nextInt(registers),
              random.nextInt(registers),
              random.nextInt(Operation.MAX_NUMBER)));
    }
    return new Scenario(options, operations);
  }

  Scenario with(List<Operation> others) {
    return new Scenario(options, others);
  }

  int[] encode() {
    MarkerKind marker = options.marker();
    IntStream head =
        IntStream.of(
            (int) options.initialBytes(),
            (int) options.maxBytes(),
            marker == null ? NO_MARKER : marker.ordinal());
    IntStream rest =
        operations.stream()
            .flatMapToInt(op ->
                IntStream.of(
                    op.action().ordinal(), op.target(), op.first(), op.second(), op.number()));
    return IntStream.concat(head, rest).toArray();
  }

  static Scenario decode(int[] numbers) {
    MarkerKind marker = numbers[2] == NO_MARKER ? null : MarkerKind.values()[numbers[2]];
    List<Operation> operations = new ArrayList<>();
    for (int at = OPTION_NUMBERS; at < numbers.length; at += OPERATION_NUMBERS) {
      operations.add(
          new Operation(
              Action.values()[numbers[at]],
              numbers[at + 1],
              numbers[at + 2],
              numbers[at + 3],
              numbers[at + 4]));
    }
    return new Scenario(new HeapOptions(numbers[0], numbers[1], STACK_WORDS, marker), operations);
  }
}
