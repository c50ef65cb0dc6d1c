package utilisp.core.test.property;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One trial's source of choices, and its record of them. They are random, or else replayed. */
public final class Case {
  /** The choices from {@code start} up to {@code end} made one value, or one element of one. */
  record Part(int start, int end) {
    int length() {
      return end - start;
    }
  }

  private static final int NO_MORE = 0;
  private static final int ONE_MORE = 1;

  final List<Choice> choices = new ArrayList<>();
  final List<Part> parts = new ArrayList<>();

  private final @Nullable Dice dice;
  private final int[] script;

  /** A random case. */
  Case(Dice dice) {
    this.dice = dice;
    this.script = new int[0];
  }

  /** A case that takes these numbers while they last and fit, and otherwise the simplest. */
  Case(int[] script) {
    this.dice = null;
    this.script = script;
  }

  /** A number from {@code low} to {@code high}, both included. */
  public int choose(int low, int high) {
    return record(dice == null ? scripted(low, high) : dice.number(low, high, choices), low, high);
  }

  /** The length that a random case wants for a sequence; see {@link #hasMore}. */
  public int planLength() {
    return dice == null ? 0 : dice.length(choices.size());
  }

  /**
   * Whether a sequence gets another element. That is a choice before each one, so that cutting out
   * an element's choices leaves a shorter sequence.
   */
  public boolean hasMore(boolean planned) {
    int choice = dice == null ? scripted(NO_MORE, ONE_MORE) : planned ? ONE_MORE : NO_MORE;
    return record(choice, NO_MORE, ONE_MORE) == ONE_MORE;
  }

  /** Where a part that begins now starts. */
  public int position() {
    return choices.size();
  }

  public void endPart(int start) {
    if (start < position()) {
      parts.add(new Part(start, position()));
    }
  }

  private int scripted(int low, int high) {
    int at = position();
    boolean fits = at < script.length && script[at] >= low && script[at] <= high;
    return fits ? script[at] : Choice.simplest(low, high);
  }

  private int record(int value, int low, int high) {
    choices.add(new Choice(value, low, high));
    return value;
  }

  int[] values() {
    return choices.stream().mapToInt(Choice::value).toArray();
  }

  /** Fewer choices are simpler; among as many, the first that differs decides. */
  boolean isSimplerThan(Case other) {
    if (choices.size() != other.choices.size()) {
      return choices.size() < other.choices.size();
    }
    for (int i = 0; i < choices.size(); i++) {
      if (choices.get(i).rank() != other.choices.get(i).rank()) {
        return choices.get(i).rank() < other.choices.get(i).rank();
      }
    }
    return false;
  }
}
