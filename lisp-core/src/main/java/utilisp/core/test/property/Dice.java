package utilisp.core.test.property;

import java.util.List;
import java.util.Random;

/**
 * Random choices, weighted towards those that find faults: the ends of a range, small numbers, and
 * numbers that the case has used already. The JDK specifies {@link Random}'s sequence, so a seed
 * means the same everywhere.
 */
final class Dice {
  /** A range of no more numbers than this lists alternatives, which get the same chance. */
  private static final int MAX_ALTERNATIVES = 10;

  /** The longest sequence, and the largest "small" number, at the end of a search. */
  private static final int MAX_SIZE = 60;

  /** Sequences grow shorter as a case nears so many choices, or nested ones would be huge. */
  private static final int CHOICES_PER_CASE = 600;

  private enum Style {
    END,
    REPEAT,
    SMALL,
    ANY_MAGNITUDE,
    UNIFORM
  }

  /** Each as often as it is to be drawn. */
  private static final List<Style> STYLES =
      List.of(
          Style.END,
          Style.REPEAT,
          Style.SMALL,
          Style.SMALL,
          Style.ANY_MAGNITUDE,
          Style.UNIFORM,
          Style.UNIFORM,
          Style.UNIFORM);

  private final Random random;
  private int size;

  Dice(long seed) {
    random = new Random(seed);
  }

  /** Early cases are small; the second half of a search has the full size. */
  void setProgress(int casesTried, int cases) {
    size = (int) Math.min(MAX_SIZE, 2 + 2L * MAX_SIZE * casesTried / cases);
  }

  int number(int low, int high, List<Choice> earlier) {
    if (high - low < MAX_ALTERNATIVES) {
      return between(low, high);
    }
    return switch (STYLES.get(random.nextInt(STYLES.size()))) {
      case END -> random.nextBoolean() ? low : high;
      case REPEAT -> repeat(low, high, earlier);
      case SMALL -> nearSimplest(low, high, random.nextInt(size));
      case ANY_MAGNITUDE -> nearSimplest(low, high, (high - low) >> between(0, bits(high - low)));
      case UNIFORM -> between(low, high);
    };
  }

  int length(int choicesMade) {
    int most = size * Math.max(0, CHOICES_PER_CASE - choicesMade) / CHOICES_PER_CASE;
    return between(0, random.nextBoolean() ? most : between(0, most));
  }

  private int repeat(int low, int high, List<Choice> earlier) {
    List<Choice> alike =
        earlier.stream().filter(choice -> choice.low() == low && choice.high() == high).toList();
    return alike.isEmpty()
        ? Choice.simplest(low, high)
        : alike.get(random.nextInt(alike.size())).value();
  }

  private int nearSimplest(int low, int high, int reach) {
    int simplest = Choice.simplest(low, high);
    return between(Math.max(low, simplest - reach), Math.min(high, simplest + reach));
  }

  private static int bits(int number) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(number);
  }

  private int between(int low, int high) {
    return low + random.nextInt(high - low + 1);
  }
}
