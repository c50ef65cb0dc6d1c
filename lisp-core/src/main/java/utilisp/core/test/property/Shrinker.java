package utilisp.core.test.property;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import utilisp.core.test.property.Case.Part;

/**
 * Proposes simpler variants of a failing case, and adopts each that fails too.
 *
 * <p>Each {@link Pass} visits every position of the best case in turn, and stays at a position for
 * as long as it succeeds there. The passes are repeated until a whole round gains nothing.
 */
final class Shrinker {
  private static final int MAX_TRIALS = 5000;

  /** How far apart two choices may be for one pass to change both. */
  private static final int REACH = 8;

  /** So many of the simplest numbers are tried one by one, as a failure need not be monotonic. */
  private static final int FIRST_NUMBERS = 8;

  private enum Pass {
    DELETE_PARTS,
    PROMOTE_INNER_PART,
    SIMPLIFY_PART,
    LOWER_EQUAL_CHOICES,
    LOWER_CHOICE,
    LOWER_PAIR,
    SHIFT_TO_LATER_CHOICE,
    DELETE_CHOICES
  }

  private static final List<Pass> PASSES = List.of(Pass.values());

  private final Deque<int[]> proposals = new ArrayDeque<>();

  /** Fingerprints, since whole scripts would take much memory. */
  private final Set<Long> proposed = new HashSet<>();

  private Case best;
  private int[] values;
  private int pass;
  private int position = -1;
  private boolean gainedInRound;

  Shrinker(Case failing) {
    best = failing;
    values = failing.values();
  }

  /** The numbers of the next case to try; null if there is none. */
  int @Nullable [] next() {
    while (proposed.size() < MAX_TRIALS) {
      int[] script = proposals.poll();
      if (script == null && !advance()) {
        break;
      }
      if (script != null && !Arrays.equals(script, values) && proposed.add(fingerprint(script))) {
        return script;
      }
    }
    return null;
  }

  private static long fingerprint(int[] script) {
    long fingerprint = script.length;
    for (int value : script) {
      fingerprint = Search.derive(fingerprint, value);
    }
    return fingerprint;
  }

  /** Returns whether the case is the new best. */
  boolean judge(Case tried, boolean failed) {
    if (!failed || !tried.isSimplerThan(best)) {
      return false;
    }
    best = tried;
    values = tried.values();
    gainedInRound = true;
    proposals.clear();
    position--;
    return true;
  }

  /** Goes on to the next position; returns false when a round has ended without gain. */
  private boolean advance() {
    if (++position < values.length) {
      propose(PASSES.get(pass), position);
      return true;
    }
    position = -1;
    if (++pass < PASSES.size()) {
      return true;
    }
    pass = 0;
    boolean again = gainedInRound;
    gainedInRound = false;
    return again;
  }

  private void propose(Pass kind, int at) {
    switch (kind) {
      case DELETE_PARTS -> partsAt(at).forEach(this::deleteParts);
      case PROMOTE_INNER_PART -> partsAt(at).forEach(this::promoteInnerParts);
      case SIMPLIFY_PART -> partsAt(at).forEach(this::simplify);
      case LOWER_EQUAL_CHOICES -> lowerEqualChoices(at);
      case LOWER_CHOICE -> lower(at, index -> index == at ? 1 : 0);
      case LOWER_PAIR -> laterChoices(at).forEach(other -> lowerPair(at, other));
      case SHIFT_TO_LATER_CHOICE -> laterChoices(at).forEach(other -> shift(at, other));
      case DELETE_CHOICES -> deleteChoices(at);
    }
  }

  private List<Part> partsAt(int start) {
    return best.parts.stream().filter(part -> part.start() == start).toList();
  }

  /** Deletes the part with its later siblings, then with half of them, and at last alone. */
  private void deleteParts(Part first) {
    int[] ends = new int[best.parts.size()];
    int count = 0;
    ends[count++] = first.end();
    // A part is recorded when it ends, so siblings come in order.
    for (Part part : best.parts) {
      if (part.start() == ends[count - 1] && count < ends.length && isOutermostAtStart(part)) {
        ends[count++] = part.end();
      }
    }
    for (; count > 0; count /= 2) {
      proposals.add(replacing(first.start(), ends[count - 1], new int[0]));
    }
  }

  private boolean isOutermostAtStart(Part part) {
    return partsAt(part.start()).stream().noneMatch(other -> other.end() > part.end());
  }

  /** Puts a part of a value in the place of the value, as a subtree for its tree. */
  private void promoteInnerParts(Part outer) {
    best.parts.stream()
        .filter(inner -> inner.start() > outer.start() && inner.end() <= outer.end())
        .sorted((a, b) -> Integer.compare(b.length(), a.length()))
        .limit(REACH)
        .map(inner -> Arrays.copyOfRange(values, inner.start(), inner.end()))
        .forEach(inner -> proposals.add(replacing(outer.start(), outer.end(), inner)));
  }

  /** The simplest value may take any number of choices, and what follows it has to stay in step. */
  private void simplify(Part part) {
    for (int length = 1; length <= Math.min(part.length(), REACH / 2); length++) {
      proposals.add(replacing(part.start(), part.end(), new int[length]));
    }
  }

  /** For a failure that needs two values to be the same. */
  private void lowerEqualChoices(int at) {
    Choice choice = best.choices.get(at);
    if (best.choices.indexOf(choice) == at && best.choices.lastIndexOf(choice) != at) {
      lower(at, index -> best.choices.get(index).equals(choice) ? 1 : 0);
    }
  }

  /** For a failure that needs two values to be a certain distance apart. */
  private void lowerPair(int at, int other) {
    if (isAlike(at, other) && best.choices.get(other).distance() > 0) {
      lower(at, index -> index == at || index == other ? 1 : 0);
    }
  }

  /** For a failure that needs a certain sum, or either of two values, in any order. */
  private void shift(int at, int other) {
    Choice first = best.choices.get(at);
    Choice second = best.choices.get(other);
    if (first.distance() == 0) {
      return;
    }
    if (isAlike(at, other)) {
      proposals.add(setting(at, second.value(), other, first.value()));
      lower(at, index -> index == at ? 1 : index == other ? -1 : 0);
    } else if (other - at <= REACH / 2 && second.high() - second.low() > 1) {
      proposals.add(setting(at, first.simplest(), other, second.high()));
      proposals.add(setting(at, first.simplest(), other, second.low()));
    }
  }

  /** Joins neighbouring sequences, by cutting out the end of one and the start of the next. */
  private void deleteChoices(int at) {
    for (int length = 1; length <= 2 && at + length <= values.length; length++) {
      proposals.add(replacing(at, at + length, new int[0]));
    }
  }

  /**
   * Moves a choice towards its simplest value: all the way, then half of it, a quarter and so on.
   * Every choice moves by that much times its weight.
   */
  private void lower(int at, IntUnaryOperator weight) {
    Choice choice = best.choices.get(at);
    int direction = Integer.signum(choice.value() - choice.simplest());
    int distance = choice.distance();
    for (int kept = 0; kept < Math.min(distance, FIRST_NUMBERS); kept++) {
      move(choice.simplest() + kept - choice.value(), weight);
      move(choice.simplest() - kept - choice.value(), weight);
    }
    if (direction < 0) {
      move(-2 * choice.value(), weight);
    }
    for (int step = distance / 2; step > 0; step /= 2) {
      move(-direction * step, weight);
    }
    if (distance > 2) {
      move(-direction * 2, weight);
    }
  }

  private void move(int amount, IntUnaryOperator weight) {
    int[] script = values.clone();
    for (int i = 0; i < script.length; i++) {
      script[i] += amount * weight.applyAsInt(i);
      if (!best.choices.get(i).allows(script[i])) {
        return;
      }
    }
    proposals.add(script);
  }

  private IntStream laterChoices(int at) {
    return IntStream.range(at + 1, Math.min(values.length, at + 1 + REACH));
  }

  private boolean isAlike(int at, int other) {
    Choice first = best.choices.get(at);
    Choice second = best.choices.get(other);
    return first.low() == second.low() && first.high() == second.high();
  }

  private int[] setting(int at, int value, int other, int otherValue) {
    int[] script = values.clone();
    script[at] = value;
    script[other] = otherValue;
    return script;
  }

  private int[] replacing(int start, int end, int[] middle) {
    int[] script = Arrays.copyOf(values, values.length - (end - start) + middle.length);
    System.arraycopy(middle, 0, script, start, middle.length);
    System.arraycopy(values, end, script, start + middle.length, values.length - end);
    return script;
  }
}
