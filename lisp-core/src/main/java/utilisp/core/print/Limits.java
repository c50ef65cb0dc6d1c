package utilisp.core.print;

import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * How much of a value to show.
 *
 * @param level as {@code printlevel}: lists at this depth become {@code ?}; 0 for no limit
 * @param length as {@code printlength}: elements from this one on become {@code ???}; likewise
 * @param bytes where text for Java is cut off; {@link Integer#MAX_VALUE} for no limit
 */
public record Limits(int level, int length, int bytes) {
  /** For a value in a message. */
  public static final Limits BRIEF = new Limits(5, 12, 240);

  /** The limits that the program has set. A variable that holds no count sets none. */
  public static Limits current(Vm vm, int bytes) {
    return new Limits(countIn(vm, Known.PRINTLEVEL), countIn(vm, Known.PRINTLENGTH), bytes);
  }

  static int countIn(Vm vm, Known variable) {
    int value = vm.heap.value(vm.symbol(variable));
    return Word.isFixnum(value) ? Math.max(0, Word.fixnumValue(value)) : 0;
  }

  /** Only printing that is not bounded may signal an error or be interrupted. */
  boolean isBounded() {
    return bytes < Integer.MAX_VALUE;
  }

  boolean cutsLevel(int depth) {
    return level > 0 && depth >= level;
  }

  boolean cutsElement(long number) {
    return length > 0 && number >= length;
  }
}
